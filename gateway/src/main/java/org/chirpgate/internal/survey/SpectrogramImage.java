package org.chirpgate.internal.survey;

import static org.chirpgate.internal.text.Plural.count;

import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import javax.imageio.ImageIO;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.chirpgate.internal.recording.Annotation;
import org.chirpgate.internal.recording.Recording;
import org.chirpgate.internal.text.Decimals;
import org.chirpgate.internal.text.FileErrors;
import org.chirpgate.internal.text.Printable;

/** A spectrogram as a PNG, with a box around each packet. Time runs to the right and frequency up. */
public final class SpectrogramImage {
    private static final int WIDTH = 1400;
    private static final int HEIGHT = 700;
    private static final int LEFT = 80;
    private static final int RIGHT = 80;
    private static final int TOP = 40;
    private static final int BOTTOM = 50;
    private static final int MAX_LABELS = 150;
    private static final double MIN_RANGE_DB = 12;
    private static final double MAX_RANGE_DB = 60;
    private static final Color GOOD = new Color(0x4DFF9A);
    private static final Color BAD = new Color(0xFF5050);
    private static final Color[] SHADES = {
        new Color(0x05051A), new Color(0x2A2470), new Color(0x9A3580), new Color(0xF58A3C), new Color(0xFFF7C0)
    };

    private final Recording recording;
    private final Spectrogram spectrogram;
    private final BufferedImage image =
            new BufferedImage(LEFT + WIDTH + RIGHT, TOP + HEIGHT + BOTTOM, BufferedImage.TYPE_INT_RGB);
    private final Graphics2D pen = image.createGraphics();

    private SpectrogramImage(Recording recording, Spectrogram spectrogram) {
        this.recording = recording;
        this.spectrogram = spectrogram;
        pen.setColor(Color.WHITE);
        pen.fillRect(0, 0, image.getWidth(), image.getHeight());
        pen.setRenderingHint(RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
        pen.setFont(new Font(Font.SANS_SERIF, Font.PLAIN, 13));
    }

    public static void write(Path path, Recording recording, Spectrogram spectrogram, List<Annotation> packets)
            throws IOException {
        if (spectrogram.rows() == 0) {
            throw FileErrors.writing(path, new IOException("the recording is too short to draw"));
        }
        SpectrogramImage plot;
        try {
            plot = new SpectrogramImage(recording, spectrogram);
            plot.drawAxes(packets.size());
        } catch (RuntimeException | LinkageError | InternalError e) {
            throw FileErrors.writing(
                    path, new IOException("Java cannot draw text here; install fontconfig and a font", e));
        }
        plot.drawScale(plot.drawPower());
        plot.mark(packets);
        // ImageIO's default cache, a temporary file, needs a shutdown hook, which Java refuses after Ctrl-C.
        try (OutputStream file = Files.newOutputStream(path);
                ImageOutputStream out = new MemoryCacheImageOutputStream(file)) {
            ImageIO.write(plot.image, "png", out);
        } catch (IOException e) {
            throw FileErrors.writing(path, e);
        }
    }

    /** Returns the range of the colours in dB, which begins at the median. */
    private double drawPower() {
        float[] levels = new float[WIDTH * HEIGHT];
        for (int i = 0; i < levels.length; i++) {
            levels[i] = (float) (10 * Math.log10(power(i % WIDTH, HEIGHT - 1 - i / WIDTH) + Float.MIN_NORMAL));
        }
        float[] sorted = levels.clone();
        Arrays.sort(sorted);
        double topDb = sorted[sorted.length - 1 - sorted.length / 2000];
        double floorDb = Math.max(sorted[sorted.length / 2], topDb - MAX_RANGE_DB);
        double rangeDb = Math.max(MIN_RANGE_DB, topDb - floorDb);
        for (int i = 0; i < levels.length; i++) {
            image.setRGB(LEFT + i % WIDTH, TOP + i / WIDTH, shade((levels[i] - floorDb) / rangeDb));
        }
        return rangeDb;
    }

    /** Returns the mean of the cells under a pixel. */
    private double power(int x, int y) {
        double rowsInPixel = (double) spectrogram.length() / spectrogram.rowSamples() / WIDTH;
        int firstRow = Math.min((int) (x * rowsInPixel), spectrogram.rows() - 1);
        int endRow = Math.clamp((int) ((x + 1) * rowsInPixel), firstRow + 1, spectrogram.rows());
        int firstBin = y * spectrogram.bins() / HEIGHT;
        int endBin = Math.max(firstBin + 1, (y + 1) * spectrogram.bins() / HEIGHT);
        double sum = 0;
        for (int row = firstRow; row < endRow; row++) {
            for (int bin = firstBin; bin < endBin; bin++) {
                sum += spectrogram.power(row, bin);
            }
        }
        return sum / (endRow - firstRow) / (endBin - firstBin);
    }

    private static int shade(double level) {
        double place = Math.clamp(level, 0, 0.999) * (SHADES.length - 1);
        float[] from = SHADES[(int) place].getRGBColorComponents(null);
        float[] to = SHADES[(int) place + 1].getRGBColorComponents(null);
        int rgb = 0;
        for (int i = 0; i < from.length; i++) {
            rgb = (rgb << 8) | (int) (255 * (from[i] + (to[i] - from[i]) * (place % 1)));
        }
        return rgb;
    }

    private void drawAxes(int packets) {
        pen.setColor(Color.BLACK);
        String title = Printable.escape(recording.name()) + ": " + count(packets, "packet");
        pen.drawString(title, LEFT, TOP - 14);
        double seconds = spectrogram.length() / recording.rateHz();
        for (double tick : ticks(0, seconds)) {
            int x = x(tick * recording.rateHz());
            pen.drawLine(x, TOP + HEIGHT, x, TOP + HEIGHT + 5);
            text(Decimals.upTo(tick, 6), x, TOP + HEIGHT + 20, 0.5);
        }
        text("seconds of stored samples", LEFT + WIDTH / 2, TOP + HEIGHT + 40, 0.5);
        double centerHz =
                recording.centersHz().size() == 1 ? recording.centersHz().getFirst() : 0;
        for (double tick : ticks(centerHz - recording.rateHz() / 2, centerHz + recording.rateHz() / 2)) {
            int y = y(tick - centerHz);
            pen.drawLine(LEFT - 5, y, LEFT, y);
            text(Decimals.upTo(tick / (centerHz == 0 ? 1e3 : 1e6), 6), LEFT - 8, y + 5, 1);
        }
        text(centerHz == 0 ? "offset/kHz" : "MHz", LEFT - 8, TOP - 14, 1);
    }

    private void drawScale(double rangeDb) {
        int left = LEFT + WIDTH + 14;
        for (int y = 0; y < HEIGHT; y++) {
            pen.setColor(new Color(shade(1 - (double) y / HEIGHT)));
            pen.drawLine(left, TOP + y, left + 16, TOP + y);
        }
        pen.setColor(Color.BLACK);
        text("dB", left, TOP - 14, 0);
        for (double tick : ticks(0, rangeDb)) {
            text(Decimals.upTo(tick, 1), left + 22, TOP + (int) (HEIGHT * (1 - tick / rangeDb)) + 5, 0);
        }
    }

    private void mark(List<Annotation> packets) {
        pen.setClip(LEFT, TOP, WIDTH, HEIGHT);
        for (Annotation packet : packets) {
            int left = x((double) packet.firstSample());
            int top = y(packet.highHz() - packet.centerHz());
            pen.setColor(packet.crc().equals("bad") ? BAD : GOOD);
            int width = x((double) (packet.firstSample() + packet.samples())) - left;
            pen.drawRect(left - 1, top - 1, width + 1, y(packet.lowHz() - packet.centerHz()) - top + 1);
            if (packets.size() <= MAX_LABELS) {
                text(packet.label(), left, Math.max(TOP + 13, top - 4), 0);
            }
        }
    }

    /** Returns round values, at most ten steps of 1, 2 or 5 times a power of ten. */
    private static double[] ticks(double low, double high) {
        double decade = Math.pow(10, Math.floor(Math.log10((high - low) / 10)));
        double step = DoubleStream.of(1, 2, 5, 10)
                .map(m -> m * decade)
                .filter(s -> (high - low) / s <= 10.001)
                .min()
                .orElseThrow();
        return DoubleStream.iterate(
                        Math.ceil(low / step) * step, tick -> tick <= high + step / 1e6, tick -> tick + step)
                .toArray();
    }

    /** Draws text of which the share {@code before} lies left of x. */
    private void text(String text, int x, int y, double before) {
        pen.drawString(text, x - (int) (before * pen.getFontMetrics().stringWidth(text)), y);
    }

    private int x(double sample) {
        return LEFT + (int) Math.round(sample / spectrogram.length() * WIDTH);
    }

    /** Bin 0 is centred on the band's edge, so the picture is half a bin low. */
    private int y(double offsetHz) {
        return TOP + (int) Math.round((0.5 - offsetHz / recording.rateHz() - 0.5 / spectrogram.bins()) * HEIGHT);
    }
}
