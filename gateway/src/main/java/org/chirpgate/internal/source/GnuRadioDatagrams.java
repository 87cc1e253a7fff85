package org.chirpgate.internal.source;

import io.netty.buffer.ByteBuf;
import org.chirpgate.internal.source.SourceOptions.Header;

/** Reads datagrams of raw samples, bare or behind either header of GNU Radio's UDP sink. */
final class GnuRadioDatagrams implements DatagramReader {
    private final Inlet inlet;
    private final Header header;
    private final Sequencer sequencer;

    GnuRadioDatagrams(Inlet inlet, Header header) {
        this.inlet = inlet;
        this.header = header;
        sequencer = new Sequencer(inlet);
    }

    @Override
    public void read(ByteBuf datagram) {
        int start = datagram.readerIndex();
        int length = datagram.readableBytes();
        Tuning tuning = inlet.tuning();
        if (length == 0) {
            sequencer.reset();
            inlet.down("the sender has marked the end of its stream; waiting for the next");
        } else if (tuning == null
                || length <= header.bytes()
                || (length - header.bytes()) % tuning.format().bytesPerSample() != 0) {
            inlet.discard("its " + length + " bytes are not whole samples: check the format and the header option");
        } else if (header == Header.NONE) {
            inlet.write(datagram.nioBuffer());
        } else if (header == Header.COUNTER_SIZE && !sizeMatches(datagram.getUnsignedShortLE(start + 8), length)) {
            inlet.discard("its length is not the one in its header: check the header option");
        } else {
            sequencer.accept(datagram.getLongLE(start), datagram.skipBytes(header.bytes()));
        }
    }

    /** GNU Radio counts the header in; other senders of this layout may not. */
    private boolean sizeMatches(int stated, int length) {
        return stated == length || stated == length - header.bytes();
    }

    @Override
    public void tick() {
        sequencer.tick();
    }

    @Override
    public void finish() {
        sequencer.reset();
    }
}
