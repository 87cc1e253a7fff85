package org.chirpgate.internal.receive;

import java.util.ArrayList;
import java.util.List;
import org.chirpgate.Channel;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.Batch;
import org.chirpgate.internal.kernels.Segment;
import org.chirpgate.internal.kernels.cpu.Arithmetic;
import org.chirpgate.internal.kernels.cpu.Splitter;

/**
 * All that one bank puts into a batch: its blocks, and its channels' filters. The host itself transforms the few blocks
 * from which {@link Notches} are found, so that no batch has to wait for the results of the one before.
 */
final class BankInput {
    private final BankLayout layout;
    private final BankFeed feed;
    private final Splitter splitter;

    /** For each channel of the first antenna, then of the next. */
    private final List<Notches> notches = new ArrayList<>();

    BankInput(BankLayout layout, Pacing pacing, Arithmetic math) {
        this.layout = layout;
        BankPlan plan = layout.plan();
        feed = pacing.feed(plan, layout.antennas());
        splitter = new Splitter(math, plan);
        for (int antenna = 0; antenna < layout.antennas(); antenna++) {
            plan.channels().forEach(channel -> notches.add(new Notches(plan.blockChips(channel))));
        }
    }

    BankFeed feed() {
        return feed;
    }

    List<BankLayout.Member> channels() {
        return layout.channels();
    }

    int antennas() {
        return layout.antennas();
    }

    List<BankPlan> plans() {
        return layout.plans();
    }

    /** Sets its part of a batch to the whole blocks at hand. */
    void prepare(Batch batch, int firstBank, int firstChannel) {
        feed.prepare(batch, firstBank);
        for (int i = 0; i < notches.size(); i++) {
            batch.channel(firstChannel + i).setFilter(notches.get(i).filter());
        }
    }

    /** Moves past its blocks of a batch that has been submitted. */
    void consume(Batch batch, int firstBank) {
        Segment first = batch.segment(firstBank);
        long endBlock = first.firstBlock() + first.blocks();
        if (endBlock == Notches.nextReview(first.firstBlock())) {
            for (int antenna = 0; antenna < antennas(); antenna++) {
                splitter.transform(batch.segment(firstBank + antenna), endBlock - 1);
                reviewNotches(antenna);
            }
        }
        feed.consume(first.blocks());
    }

    private void reviewNotches(int antenna) {
        for (int i = 0; i < channels().size(); i++) {
            // FSK's own tones would be taken for carriers.
            if (channels().get(i).channel() instanceof Channel) {
                Notches own = notches.get(antenna * channels().size() + i);
                splitter.binPowers(i, own.spectrum());
                own.review();
            }
        }
    }
}
