package org.chirpgate.internal.server.station;

import static org.assertj.core.api.Assertions.assertThat;
import static org.chirpgate.internal.peers.Peers.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.OptionalDouble;
import org.chirpgate.internal.server.Fixture;
import org.chirpgate.internal.server.Json;
import org.chirpgate.internal.transmit.FakeTransmitter;
import org.chirpgate.internal.transmit.Requests;
import org.chirpgate.internal.transmit.Result;
import org.chirpgate.internal.transmit.TransmitSettings;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class StationDownlinkTest {
    private static final String RX1 = "'RxDelay':0,'RX1DR':8,'RX1Freq':923900000,";
    private static final String RX2 = "'RX2DR':7,'RX2Freq':923300000,";

    private final Fixture gateway = new Fixture();
    private final StationServer server = new StationServer(0, null);

    /** With listen-before-talk, so that a downlink can fail after it was accepted. */
    private final FakeTransmitter radio =
            new FakeTransmitter().under("US915", new TransmitSettings(null, 30.0, null, null, null, -80.0));

    private long xtime;

    @BeforeEach
    void hearAnUplink() throws Exception {
        gateway.downlinks = radio.scheduler;
        gateway.start("ws://127.0.0.1:" + server.port);
        gateway.offer(0, 1);
        await("the uplink", () -> !server.ofType("updf").isEmpty());
        xtime = server.ofType("updf").getFirst().at("/upinfo/xtime").asLong();
        radio.nowMicros = Fixture.uplink("00").counterMicros() + 300_000;
    }

    @AfterEach
    void stop() throws Exception {
        server.close();
        gateway.finish();
    }

    private void dnmsg(int id, int deviceClass, String keys) {
        server.send(
                "{'msgtype':'dnmsg','DevEui':'01-01-01-01-01-01-01-01','diid':%d,'dC':%d,%s'rctx':1,'pdu':'60010203'}"
                        .formatted(id, deviceClass, keys)
                        .replace('\'', '"'));
    }

    private String after(long offsetMicros) {
        return "'xtime':" + (xtime + offsetMicros) + ",";
    }

    private void awaitQueued(int count) throws Exception {
        await(count + " queued", () -> radio.scheduler.status().queued() == count);
    }

    private JsonNode awaitConfirmation(int index) throws Exception {
        await("dntxed", () -> server.ofType("dntxed").size() > index);
        return server.ofType("dntxed").get(index);
    }

    @Test
    void classAGoesInRx1OrElseRx2AndIsConfirmedOnlyOnceOnTheAir() throws Exception {
        dnmsg(1, 0, RX1 + RX2 + after(0));
        dnmsg(2, 0, RX1 + RX2 + after(1000));
        dnmsg(3, 0, RX1 + RX2 + after(2000));
        gateway.await(status -> status.downlinksRefused() == 1);
        assertThat(server.ofType("dntxed")).isEmpty();
        radio.run(2);
        assertThat(awaitConfirmation(0)).isEqualTo(Json.read("""
                {"msgtype":"dntxed","diid":1,"seqno":1,"DevEui":"01-01-01-01-01-01-01-01","rctx":1,"xtime":%d,
                 "txtime":7295.967296,"gpstime":0,"DR":8,"Freq":923900000}""".formatted(xtime + 1_000_000)));
        assertThat(awaitConfirmation(1).get("xtime").asLong()).isEqualTo(xtime + 2_001_000);
        assertThat(awaitConfirmation(1).get("Freq").asLong()).isEqualTo(923_300_000);
        assertThat(radio.sent())
                .extracting(report -> report.downlink().modulation())
                .containsExactly(Requests.lora(8, 500e3), Requests.lora(12, 500e3));
        assertThat(radio.sent().getFirst().powerDbm()).isEqualTo(30);
    }

    @Test
    void aBusyChannelInRx1LeavesRx2AndTheServerCanCapThePower() throws Exception {
        server.send(StationServer.PLAN.replaceFirst("\\{", "{\"max_eirp\":20.0,"));
        radio.channelDbm = OptionalDouble.of(-50);
        dnmsg(1, 0, RX1.replace(":0,", ":5,") + RX2 + after(0));
        awaitQueued(1);
        radio.run(4.7);
        awaitQueued(1);
        radio.channelDbm = OptionalDouble.of(-100);
        radio.run(1);
        assertThat(awaitConfirmation(0).get("xtime").asLong()).isEqualTo(xtime + 6_000_000);
        assertThat(radio.results()).containsExactly(Result.CHANNEL_BUSY, Result.SENT);
        assertThat(radio.sent().getFirst().powerDbm()).isEqualTo(20);
    }

    @Test
    void aLongFrameIsConfirmedAsItBeginsAndThenNeverSentAgain() throws Exception {
        radio.outcome = null;
        dnmsg(1, 0, RX1 + RX2 + after(0));
        awaitQueued(1);
        radio.run(0.8);
        assertThat(awaitConfirmation(0).get("xtime").asLong()).isEqualTo(xtime + 1_000_000);
        radio.scheduler.close();
        dnmsg(2, 3, RX2);
        assertThat(gateway.await(status -> status.malformed() == 1).downlinksRefused())
                .isZero();
        assertThat(radio.results()).containsExactly(Result.FAILED);
    }

    @Test
    void classCIsTriedTenTimes() throws Exception {
        radio.channelDbm = OptionalDouble.of(-50);
        dnmsg(1, 2, RX2);
        await("the last try", () -> {
            radio.run(0.1);
            return gateway.forwarder.status().downlinksRefused() == 1;
        });
        assertThat(radio.results()).hasSize(10).containsOnly(Result.CHANNEL_BUSY);
        radio.channelDbm = OptionalDouble.of(-100);
        dnmsg(2, 2, RX1 + RX2 + after(-5_000_000));
        awaitQueued(1);
        radio.run(0.1);
        assertThat(awaitConfirmation(0).get("diid").asInt()).isEqualTo(2);
        assertThat(radio.results()).endsWith(Result.TOO_LATE, Result.SENT);
    }

    @Test
    void classBIsRefusedAndAScheduleIsSentWithoutAConfirmation() throws Exception {
        dnmsg(1, 1, "'DR':7,'Freq':923300000,'gpstime':1,");
        String entry = "{'DR':7,'Freq':923300000,%s'pdu':'60'}";
        server.send(("{'msgtype':'dnsched','schedule':[" + entry + "," + entry + "]}")
                .formatted("'gpstime':1,", after(500_000))
                .replace('\'', '"'));
        dnmsg(2, 0, RX1 + after(0));
        awaitQueued(2);
        radio.run(1);
        assertThat(radio.results()).containsExactly(Result.CLASS_B, Result.CLASS_B, Result.SENT, Result.SENT);
        assertThat(awaitConfirmation(0).get("diid").asInt()).isEqualTo(2);
    }

    @Test
    void anUnusableRequestIsCountedAndNothingIsSent() throws Exception {
        dnmsg(1, 0, RX1 + after(1L << 48));
        dnmsg(2, 0, RX1);
        dnmsg(3, 0, after(0));
        dnmsg(4, 3, RX2);
        dnmsg(5, 2, "'RX2DR':6,'RX2Freq':923300000,");
        dnmsg(6, 2, "'RX2DR':9,'RX2Freq':923300000,");
        assertThat(gateway.await(status -> status.malformed() == 6).disconnects())
                .isZero();
        radio.run(3);
        assertThat(radio.reports).isEmpty();
    }
}
