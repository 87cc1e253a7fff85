package org.chirpgate.internal.radio.udp;

import io.netty.buffer.ByteBuf;
import org.chirpgate.internal.radio.SampleQueue;
import org.chirpgate.internal.radio.SourceOptions.Header;
import org.chirpgate.internal.radio.Tuning;

/** Reads datagrams of raw samples, bare or behind either header of GNU Radio's UDP sink. */
public final class GnuRadioDatagrams implements DatagramReader {
    private final SampleQueue queue;
    private final Header header;
    private final ReorderBuffer reorder;

    public GnuRadioDatagrams(SampleQueue queue, Header header) {
        this.queue = queue;
        this.header = header;
        reorder = new ReorderBuffer(queue);
    }

    @Override
    public void read(ByteBuf datagram) {
        int start = datagram.readerIndex();
        int length = datagram.readableBytes();
        Tuning tuning = queue.tuning();
        if (length == 0) {
            reorder.reset();
            queue.down("the sender has marked the end of its stream; waiting for the next");
        } else if (tuning == null
                || length <= header.bytes()
                || (length - header.bytes()) % tuning.format().bytesPerSample() != 0) {
            queue.discard("its " + length + " bytes are not whole samples: check the format and the header option");
        } else if (header == Header.NONE) {
            queue.write(datagram.nioBuffer());
        } else if (header == Header.COUNTER_SIZE && !sizeMatches(datagram.getUnsignedShortLE(start + 8), length)) {
            queue.discard("its length is not the one in its header: check the header option");
        } else {
            reorder.accept(datagram.getLongLE(start), datagram.skipBytes(header.bytes()));
        }
    }

    /** GNU Radio counts the header in; other senders of this layout may not. */
    private boolean sizeMatches(int stated, int length) {
        return stated == length || stated == length - header.bytes();
    }

    @Override
    public void tick() {
        reorder.tick();
    }

    @Override
    public void finish() {
        reorder.reset();
    }
}
