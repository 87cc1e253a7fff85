package org.chirpgate.internal.radio.rtltcp;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.net.ProtocolException;
import java.util.List;
import org.chirpgate.SampleFormat;
import org.chirpgate.internal.radio.SampleQueue;
import org.chirpgate.internal.radio.SourceOptions;
import org.chirpgate.internal.radio.Tuning;

/**
 * Checks rtl_tcp's greeting, sets the dongle up, and then leaves the pipeline to the samples. SDRplay's rsp_tcp, in its
 * extended mode, first adds a second greeting, which tells the format.
 */
public final class RtlTcpHandshake extends ByteToMessageDecoder {
    /** The letters RTL0. */
    private static final int MAGIC = 0x52544C30;

    private static final int GREETING_BYTES = 12;
    /** The letters RSP0. */
    private static final int RSP_MAGIC = 0x52535030;

    private static final int RSP_GREETING_BYTES = 45;
    private static final int RSP_FORMAT_OFFSET = 20;
    private static final int RSP_FORMAT_INT16 = 2;

    private static final int SET_CENTER = 1;
    private static final int SET_RATE = 2;
    private static final int SET_MANUAL_GAIN = 3;
    private static final int SET_GAIN = 4;
    private static final int SET_PPM = 5;
    private static final int SET_BIAS_TEE = 14;

    private final Tuning tuning;
    private final SourceOptions options;
    private final SampleQueue queue;
    private boolean greeted;

    public RtlTcpHandshake(Tuning tuning, SourceOptions options, SampleQueue queue) {
        this.queue = queue;
        this.tuning = tuning;
        this.options = options;
    }

    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
        if (!greeted) {
            greet(context, in);
        }
        if (!greeted || in.readableBytes() < Integer.BYTES) {
            return;
        }
        SampleFormat format = SampleFormat.CU8;
        if (in.getInt(in.readerIndex()) == RSP_MAGIC) {
            if (in.readableBytes() < RSP_GREETING_BYTES) {
                return;
            }
            if (in.readSlice(RSP_GREETING_BYTES).getInt(RSP_FORMAT_OFFSET) == RSP_FORMAT_INT16) {
                format = SampleFormat.CS16;
            }
        }
        queue.retune(new Tuning(tuning.rateHz(), tuning.centerHz(), format));
        context.pipeline().remove(this);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The void promise reports a failure to the pipeline.
    private void greet(ChannelHandlerContext context, ByteBuf in) {
        if (in.readableBytes() < GREETING_BYTES) {
            return;
        }
        if (in.getInt(in.readerIndex()) != MAGIC) {
            in.skipBytes(in.readableBytes());
            context.fireExceptionCaught(
                    new ProtocolException("the server is not rtl_tcp: for raw samples, write tcp://"));
            return;
        }
        in.skipBytes(GREETING_BYTES);
        context.writeAndFlush(commands(context.alloc().buffer()), context.voidPromise());
        greeted = true;
    }

    /** What the user left out stays as rtl_tcp's own flags set it. */
    private ByteBuf commands(ByteBuf out) {
        out.writeByte(SET_RATE).writeInt((int) Math.round(tuning.rateHz()));
        if (options.ppm() != null) {
            out.writeByte(SET_PPM).writeInt(Math.round(options.ppm().floatValue()));
        }
        out.writeByte(SET_CENTER).writeInt((int) Math.round(tuning.centerHz()));
        Double gainDb = options.gainDb();
        if (gainDb != null) {
            out.writeByte(SET_MANUAL_GAIN).writeInt(gainDb.isNaN() ? 0 : 1);
            if (!gainDb.isNaN()) {
                out.writeByte(SET_GAIN).writeInt((int) Math.round(10 * gainDb));
            }
        }
        if (options.biasTee() != null) {
            out.writeByte(SET_BIAS_TEE).writeInt(options.biasTee() ? 1 : 0);
        }
        return out;
    }
}
