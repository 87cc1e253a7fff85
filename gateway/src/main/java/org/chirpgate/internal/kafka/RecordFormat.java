package org.chirpgate.internal.kafka;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;
import org.chirpgate.AnyChannel;
import org.chirpgate.Channel;
import org.chirpgate.Channel.ImplicitHeader;
import org.chirpgate.Channel.Ldro;
import org.chirpgate.FskChannel;
import org.chirpgate.SampleFormat;
import org.chirpgate.internal.channel.RadioDescription;
import org.chirpgate.internal.server.Eui;

/** The bytes of a {@link SampleRecord}, as docs/kafka.md sets them out. They are a promise to feeds of every age. */
public final class RecordFormat {
    /** "CGIQ", read as a little-endian number. */
    private static final int MAGIC = 0x51494743;

    private static final int VERSION = 1;
    private static final int HEADER_BYTES = 76;
    private static final int CHANNEL_BYTES = 24;

    // Codes are places in these lists, so that the enums may change their order.
    private static final List<SampleFormat> FORMATS =
            List.of(SampleFormat.CU8, SampleFormat.CS8, SampleFormat.CS16, SampleFormat.CF32);
    private static final List<Ldro> LDRO = List.of(Ldro.AUTO, Ldro.ON, Ldro.OFF);

    private static final int LORA = 0;
    private static final int FSK = 1;

    // A record's flags, and a channel's.
    private static final int LAST = 1;
    private static final int INVERTED = 1;
    private static final int IMPLICIT = 2;
    private static final int IMPLICIT_CRC = 4;
    private static final int IMPLICIT_SX127X = 8;

    /** Leaves room to add to a count, and lasts 1,100 years at the highest rate. */
    private static final long MAX_SAMPLE = 1L << 62;

    private static final double MAX_RSSI_OFFSET_DB = 300;

    private RecordFormat() {}

    /** Leaves the record's samples as they are. */
    public static byte[] write(SampleRecord record) {
        RadioDescription band = record.band();
        int size = HEADER_BYTES
                + CHANNEL_BYTES * band.channels().size()
                + record.samples().remaining();
        ByteBuffer out = ByteBuffer.allocate(size + Integer.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(MAGIC)
                .put((byte) VERSION)
                .put((byte) (record.last() ? LAST : 0))
                .put((byte) FORMATS.indexOf(band.format()))
                .put((byte) band.antennas())
                .putLong(record.gatewayId().value())
                .putLong(record.stream())
                .putLong(record.firstSample())
                .putLong(record.counterNanos())
                .putLong(ChronoUnit.NANOS.between(Instant.EPOCH, record.time()))
                .putDouble(band.sampleRateHz())
                .putDouble(band.centerHz())
                .putDouble(record.rssiOffsetDb())
                .putShort((short) record.radio())
                .putShort((short) band.channels().size());
        band.channels().forEach(channel -> write(channel, out));
        out.put(record.samples().duplicate());
        return out.putInt(checksum(out.array(), size)).array();
    }

    private static void write(AnyChannel channel, ByteBuffer out) {
        int end = out.position() + CHANNEL_BYTES;
        out.putLong(channel.freqHz()).putDouble(channel.bandwidthHz());
        if (channel instanceof Channel lora) {
            ImplicitHeader header = lora.implicitHeader();
            int flags = lora.inverted() ? INVERTED : 0;
            if (header != null) {
                flags |= IMPLICIT | (header.crc() ? IMPLICIT_CRC : 0) | (header.sx127x() ? IMPLICIT_SX127X : 0);
            }
            int factors = 0;
            for (int sf : lora.spreadingFactors()) {
                factors |= 1 << sf;
            }
            out.put((byte) LORA).put((byte) flags).putShort((short) factors).put((byte) LDRO.indexOf(lora.ldro()));
            if (header != null) {
                out.put((byte) header.length()).put((byte) header.codingRate());
            }
        } else {
            out.put((byte) FSK);
        }
        out.position(end);
    }

    /**
     * Returns a record whose samples are a view of the bytes.
     *
     * @throws IllegalArgumentException with what is wrong, if it is damaged or beyond the receiver's limits
     */
    public static SampleRecord read(byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        require(bytes.length > 2 * Integer.BYTES && in.getInt() == MAGIC, "it is not a record of samples");
        int version = Byte.toUnsignedInt(in.get());
        require(version == VERSION, "its version is " + version + ", and this release reads " + VERSION);
        int size = bytes.length - Integer.BYTES;
        require(in.getInt(size) == checksum(bytes, size), "its checksum is wrong");
        try {
            return readChecked(in.limit(size));
        } catch (BufferUnderflowException e) {
            throw new IllegalArgumentException("it is shorter than its header says", e);
        }
    }

    private static SampleRecord readChecked(ByteBuffer in) {
        boolean last = (in.get() & LAST) != 0;
        SampleFormat format = coded(FORMATS, in.get(), "sample format");
        int antennas = Byte.toUnsignedInt(in.get());
        Eui gatewayId = new Eui(in.getLong());
        long stream = in.getLong();
        long firstSample = in.getLong();
        long counterNanos = in.getLong();
        Instant time = Instant.EPOCH.plusNanos(in.getLong());
        double rateHz = in.getDouble();
        double centerHz = in.getDouble();
        double rssiOffsetDb = in.getDouble();
        int radio = Short.toUnsignedInt(in.getShort());
        List<AnyChannel> channels = new ArrayList<>();
        for (int left = Short.toUnsignedInt(in.getShort()); left > 0; left--) {
            channels.add(readChannel(in));
        }
        RadioDescription band = new RadioDescription(rateHz, centerHz, format, antennas, channels);
        require(firstSample >= 0 && firstSample < MAX_SAMPLE, "its sample index is out of range");
        require(counterNanos >= 0, "its counter is negative");
        require(Math.abs(rssiOffsetDb) <= MAX_RSSI_OFFSET_DB, "its RSSI offset is not from -300 to 300 dB");
        require(in.remaining() % band.bytesPerSample() == 0, "it ends in the middle of a sample");
        return new SampleRecord(
                gatewayId, radio, stream, last, firstSample, counterNanos, time, rssiOffsetDb, band, in.slice());
    }

    private static AnyChannel readChannel(ByteBuffer in) {
        long freqHz = in.getLong();
        double bandwidthHz = in.getDouble();
        int modulation = in.get();
        int flags = in.get();
        int factors = in.getShort();
        Ldro ldro = coded(LDRO, in.get(), "low-data-rate setting");
        int length = Byte.toUnsignedInt(in.get());
        int codingRate = in.get();
        in.get();
        if (modulation == FSK) {
            return FskChannel.of(freqHz);
        }
        require(modulation == LORA, "a channel's modulation is unknown");
        return new Channel(
                freqHz,
                bandwidthHz,
                IntStream.range(0, Short.SIZE)
                        .filter(sf -> (factors & (1 << sf)) != 0)
                        .boxed()
                        .toList(),
                (flags & INVERTED) != 0,
                ldro,
                (flags & IMPLICIT) == 0
                        ? null
                        : new ImplicitHeader(
                                length, codingRate, (flags & IMPLICIT_CRC) != 0, (flags & IMPLICIT_SX127X) != 0));
    }

    private static <T> T coded(List<T> values, byte code, String name) {
        if (code < 0 || code >= values.size()) {
            throw new IllegalArgumentException("its " + name + " is unknown");
        }
        return values.get(code);
    }

    /** Kafka's own checksum begins only at the producer, and says nothing of records that other programs write. */
    private static int checksum(byte[] bytes, int length) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, 0, length);
        return (int) crc.getValue();
    }

    private static void require(boolean condition, String problem) {
        if (!condition) {
            throw new IllegalArgumentException(problem);
        }
    }
}
