package org.chirpgate.internal.output;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.chirpgate.internal.peers.Peers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CaptureTargetTest {
    private static final int HEADER = 24;
    private static final int RECORD = 16 + 20;

    @TempDir
    Path folder;

    private static byte[] record(int number) {
        return ByteBuffer.allocate(RECORD)
                .putInt(number)
                .putInt(0)
                .putInt(20)
                .putInt(20)
                .array();
    }

    private static List<Integer> numbers(byte[] capture) {
        assertThat(capture).startsWith(CaptureTarget.fileHeader());
        assertThat((capture.length - HEADER) % RECORD).isZero();
        return IntStream.range(0, capture.length / RECORD)
                .mapToObj(i -> ByteBuffer.wrap(capture).getInt(HEADER + i * RECORD))
                .toList();
    }

    private List<Integer> numbers(String file) throws IOException {
        return numbers(Files.readAllBytes(folder.resolve(file)));
    }

    /** One run of a gateway whose files hold three records. */
    private void run(int from, int to) throws IOException {
        CaptureFile capture = CaptureFile.resume(folder.resolve("a.pcap"), HEADER + 3 * RECORD);
        capture.begin();
        IntStream.range(from, to).forEach(i -> capture.write(record(i)));
        capture.close();
    }

    @Test
    void aRestartKeepsWhatIsThereAndDropsOnlyARecordThatACrashCut() throws IOException {
        run(0, 1);
        run(1, 2);
        Files.write(folder.resolve("a.pcap"), Arrays.copyOf(record(9), 30), StandardOpenOption.APPEND);
        run(2, 3);
        run(3, 3);
        assertThat(numbers("a.pcap")).containsExactly(0, 1, 2);
        assertThat(folder.toFile().list()).hasSize(1);
    }

    @Test
    void fullFilesAreRotatedAndFourAreKept() throws IOException {
        run(0, 8);
        run(8, 19);
        assertThat(numbers("a.pcap")).containsExactly(18);
        assertThat(numbers("a.pcap.1")).containsExactly(15, 16, 17);
        assertThat(numbers("a.pcap.4")).containsExactly(6, 7, 8);
        assertThat(folder.toFile().list()).hasSize(5);
    }

    @Test
    void anotherProgramsCaptureIsMovedAsideWhole() throws IOException {
        byte[] foreign = HexFormat.of().parseHex("d4c3b2a1" + "00".repeat(30));
        Files.write(folder.resolve("a.pcap"), foreign);
        run(0, 1);
        assertThat(folder.resolve("a.pcap.1")).hasBinaryContent(foreign);
        assertThat(numbers("a.pcap")).containsExactly(0);
    }

    @Test
    void aNamedPipeServesOneReaderAfterAnother() throws Exception {
        Path fifo = folder.resolve("fifo");
        Peers.run("mkfifo", fifo);
        CapturePipe pipe = new CapturePipe(fifo, true);
        assertThat(pipe.lacksReader()).isTrue();
        for (int number : new int[] {1, 2}) {
            CompletableFuture<Void> written = CompletableFuture.runAsync(() -> pipe.write(record(number)));
            Peers.await("the last reader to be missed", pipe::lacksReader);
            try (InputStream in = new FileInputStream(fifo.toFile())) {
                byte[] bytes = new byte[HEADER + RECORD];
                in.readNBytes(bytes, 0, bytes.length);
                assertThat(numbers(bytes)).containsExactly(number);
            }
            written.join();
        }
        pipe.close();
    }
}
