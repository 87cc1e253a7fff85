package org.chirpgate.internal.kafka;

import java.nio.ByteBuffer;
import java.time.Instant;
import org.chirpgate.internal.channel.RadioDescription;
import org.chirpgate.internal.server.Eui;

/**
 * A run of one radio's samples, with all that a worker needs to decode them and to forward their frames.
 *
 * @param radio its place among the gateway's radios
 * @param stream names the samples between two breaks, which share a band and a count
 * @param last whether the stream ends with this record
 * @param firstSample the stream's count at the first of the samples; a jump in it is a loss of that length
 * @param counterNanos the gateway's counter at that sample, from which {@code tmst} follows
 * @param time the wall time of that sample
 * @param samples whole samples, or none
 */
public record SampleRecord(
        Eui gatewayId,
        int radio,
        long stream,
        boolean last,
        long firstSample,
        long counterNanos,
        Instant time,
        double rssiOffsetDb,
        RadioDescription band,
        ByteBuffer samples) {

    /** Returns the record's key in the topic. */
    public String key() {
        return gatewayId + "/" + radio;
    }

    public int sampleCount() {
        return samples.remaining() / band.bytesPerSample();
    }

    /** Returns the stream's count after the last of the samples. */
    public long endSample() {
        return firstSample + sampleCount();
    }
}
