import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;
import org.chirpgate.Channel;
import org.chirpgate.Radio;
import org.chirpgate.Receiver;
import org.chirpgate.SampleFormat;

/** Prints the packets on 868.1 MHz in a cs16 recording made at 2 MS/s around 867.8 MHz. */
public class Listen {
    public static void main(String[] args) throws Exception {
        Radio radio = new Radio(2e6, 867.8e6, SampleFormat.CS16, List.of(Channel.of(868_100_000, 125e3)));
        try (FileChannel file = FileChannel.open(Path.of(args[0]));
                Receiver receiver = Receiver.builder().radio(radio).build(System.out::println)) {
            ByteBuffer samples = ByteBuffer.allocateDirect(1 << 18);
            while (file.read(samples.clear()) > 0) {
                receiver.push(0, samples.flip());
            }
        }
    }
}
