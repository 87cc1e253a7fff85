package org.chirpgate.internal.radio.rtltcp;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.net.ProtocolException;
import java.util.List;
import org.chirpgate.internal.radio.SourceOptions;
import org.chirpgate.internal.radio.Tuning;

/** Checks rtl_tcp's greeting, sets the dongle up, and then leaves the pipeline to the samples. */
public final class RtlTcpHandshake extends ByteToMessageDecoder {
    /** The letters RTL0. */
    private static final int MAGIC = 0x52544C30;

    private static final int GREETING_BYTES = 12;
    private static final int SET_CENTER = 1;
    private static final int SET_RATE = 2;
    private static final int SET_MANUAL_GAIN = 3;
    private static final int SET_GAIN = 4;
    private static final int SET_PPM = 5;
    private static final int SET_BIAS_TEE = 14;

    private final Tuning tuning;
    private final SourceOptions options;

    public RtlTcpHandshake(Tuning tuning, SourceOptions options) {
        this.tuning = tuning;
        this.options = options;
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // The void promise reports a failure to the pipeline.
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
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
        context.pipeline().remove(this);
    }

    /** What the user left out stays as rtl_tcp's own flags set it. */
    private ByteBuf commands(ByteBuf out) {
        out.writeByte(SET_RATE).writeInt((int) Math.round(tuning.rateHz()));
        if (options.ppm() != null) {
            out.writeByte(SET_PPM).writeInt(options.ppm().intValue());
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
