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
    private final List<Notches> notches = new ArrayList<>();

    BankInput(BankLayout layout, Pacing pacing, Arithmetic math) {
        this.layout = layout;
        BankPlan plan = layout.plan();
        feed = pacing.feed(plan);
        splitter = new Splitter(math, plan);
        plan.channels().forEach(channel -> notches.add(new Notches(plan.blockChips(channel))));
    }

    BankFeed feed() {
        return feed;
    }

    List<BankLayout.Member> channels() {
        return layout.channels();
    }

    /** Sets its part of a batch to the whole blocks at hand. */
    void prepare(Batch batch, int bank, int firstChannel) {
        feed.prepare(batch.segment(bank));
        for (int i = 0; i < notches.size(); i++) {
            batch.channel(firstChannel + i).setFilter(notches.get(i).filter());
        }
    }

    /** Moves past the blocks of a segment that has been submitted. */
    void consume(Segment segment) {
        long endBlock = segment.firstBlock() + segment.blocks();
        if (endBlock == Notches.nextReview(segment.firstBlock())) {
            splitter.transform(segment, endBlock - 1);
            for (int i = 0; i < notches.size(); i++) {
                // FSK's own tones would be taken for carriers.
                if (channels().get(i).channel() instanceof Channel) {
                    splitter.binPowers(i, notches.get(i).spectrum());
                    notches.get(i).review();
                }
            }
        }
        feed.consume(segment);
    }
}
