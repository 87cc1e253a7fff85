package org.chirpgate.internal.survey;

import static org.chirpgate.internal.text.Plural.count;

import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.chirpgate.internal.recording.Annotation;
import org.chirpgate.internal.recording.Recording;
import org.chirpgate.internal.text.Decimals;
import org.chirpgate.internal.text.FileErrors;
import org.chirpgate.internal.text.Printable;

/** A spectrogram as a PNG, with a box around each packet. Time runs to the right in {@link Strips}, and frequency up. */
public final class SpectrogramImage {
    private static final int WIDTH = Strips.WIDTH;
    private static final int LEFT = 80;
    private static final int RIGHT = 80;
    private static final int TOP = 40;
    private static final int BOTTOM = 50;
    private static final int BETWEEN = 36;

    /** With more packets in a strip, their labels would hide it. */
    private static final int MAX_LABELS = 150;

    /** One pixel in so many sets the colours. It divides no height, so every frequency has a say. */
    private static final int LEVEL_STRIDE = 11;

    /** The most bins of a picture with several strips, which have 256 to 350 pixels for them. */
    private static final int STRIP_BINS = 256;

    private static final double MIN_RANGE_DB = 12;
    private static final double MAX_RANGE_DB = 60;
    private static final Color GOOD = new Color(0x4DFF9A);
    private static final Color BAD = new Color(0xFF5050);
    private static final Color[] SHADES = {
        new Color(0x05051A), new Color(0x2A2470), new Color(0x9A3580), new Color(0xF58A3C), new Color(0xFFF7C0)
    };

    private final Recording recording;
    private final Spectrogram spectrogram;
    private final Strips strips;
    private final int height;
    private final BufferedImage image;
    private final Graphics2D pen;

    private SpectrogramImage(Recording recording, Spectrogram spectrogram) {
        this.recording = recording;
        this.spectrogram = spectrogram;
        strips = Strips.of(spectrogram.length(), recording.rateHz());
        height = strips.height();
        image = new BufferedImage(
                LEFT + WIDTH + RIGHT, top(strips.count() - 1) + height + BOTTOM, BufferedImage.TYPE_INT_RGB);
        pen = image.createGraphics();
        pen.setColor(Color.WHITE);
        pen.fillRect(0, 0, image.getWidth(), image.getHeight());
        pen.setRenderingHint(RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
        pen.setFont(new Font(Font.SANS_SERIF, Font.PLAIN, 13));
    }

    /** Returns an empty spectrogram that is fine enough for the picture of a recording. */
    public static Spectrogram spectrogramFor(Recording recording) {
        long known = recording.samples();
        int count = known < 0
                ? Strips.MAX_COUNT
                : Strips.of(known, recording.rateHz()).count();
        return count == 1
                ? new Spectrogram(known, Spectrogram.FINE)
                : new Spectrogram(known, Spectrogram.FINE, count * Spectrogram.ROWS, STRIP_BINS);
    }

    /** Draws the packets, which are placed in the whole recording even if {@code recording} is an excerpt. */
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
        for (int strip = 0; strip < plot.strips.count(); strip++) {
            plot.mark(strip, packets);
        }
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
        int pixels = Math.min(strips.count() * WIDTH, strips.column((double) spectrogram.length())) * height;
        double[] sorted = IntStream.range(0, pixels / LEVEL_STRIDE)
                .mapToDouble(i -> levelDb(i * LEVEL_STRIDE / height, i * LEVEL_STRIDE % height))
                .sorted()
                .toArray();
        double topDb = sorted[sorted.length - 1 - sorted.length / 2000];
        double floorDb = Math.max(sorted[sorted.length / 2], topDb - MAX_RANGE_DB);
        double rangeDb = Math.max(MIN_RANGE_DB, topDb - floorDb);
        for (int i = 0; i < pixels; i++) {
            int column = i / height;
            image.setRGB(
                    LEFT + column % WIDTH,
                    top(column / WIDTH) + height - 1 - i % height,
                    shade((levelDb(column, i % height) - floorDb) / rangeDb));
        }
        return rangeDb;
    }

    /** Returns the mean of the cells under a pixel, whose column counts through all strips. */
    private double levelDb(int x, int y) {
        double rowsInPixel = strips.samples() / spectrogram.rowSamples() / WIDTH;
        int firstRow = Math.min((int) (x * rowsInPixel), spectrogram.rows() - 1);
        int endRow = Math.clamp((int) ((x + 1) * rowsInPixel), firstRow + 1, spectrogram.rows());
        int firstBin = y * spectrogram.bins() / height;
        int endBin = Math.max(firstBin + 1, (y + 1) * spectrogram.bins() / height);
        double sum = 0;
        for (int row = firstRow; row < endRow; row++) {
            for (int bin = firstBin; bin < endBin; bin++) {
                sum += spectrogram.power(row, bin);
            }
        }
        return 10 * Math.log10(sum / (endRow - firstRow) / (endBin - firstBin) + Float.MIN_NORMAL);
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
        List<Double> centersHz = recording.centersHz();
        double centerHz = centersHz.size() == 1 ? centersHz.getFirst() : 0;
        text(centerHz == 0 ? "offset/kHz" : "MHz", LEFT - 8, TOP - 14, 1);
        text("seconds of stored samples", LEFT + WIDTH / 2, image.getHeight() - 10, 0.5);
        double rateHz = recording.rateHz();
        for (int strip = 0; strip < strips.count(); strip++) {
            int bottom = top(strip) + height;
            double first = recording.skippedSamples() + strip * strips.samples();
            for (double tick : ticks(first / rateHz, (first + strips.samples()) / rateHz)) {
                int x = x(strip, tick * rateHz);
                pen.drawLine(x, bottom, x, bottom + 5);
                text(Decimals.upTo(tick, 6), x, bottom + 20, 0.5);
            }
            for (double tick : ticks(centerHz - rateHz / 2, centerHz + rateHz / 2)) {
                int y = y(strip, tick - centerHz);
                pen.drawLine(LEFT - 5, y, LEFT, y);
                text(Decimals.upTo(tick / (centerHz == 0 ? 1e3 : 1e6), 6), LEFT - 8, y + 5, 1);
            }
        }
    }

    private void drawScale(double rangeDb) {
        int left = LEFT + WIDTH + 14;
        for (int y = 0; y < height; y++) {
            pen.setColor(new Color(shade(1 - (double) y / height)));
            pen.drawLine(left, TOP + y, left + 16, TOP + y);
        }
        pen.setColor(Color.BLACK);
        text("dB", left, TOP - 14, 0);
        for (double tick : ticks(0, rangeDb)) {
            text(Decimals.upTo(tick, 1), left + 22, TOP + (int) (height * (1 - tick / rangeDb)) + 5, 0);
        }
    }

    /** Boxes the packets of a strip, and labels those that have room. A packet can go on in the next strip. */
    private void mark(int strip, List<Annotation> packets) {
        Rectangle area = new Rectangle(LEFT, top(strip), WIDTH, height);
        pen.setClip(area);
        List<Annotation> here = packets.stream()
                .filter(packet -> box(strip, packet).intersects(area))
                .toList();
        List<Rectangle> labels = new ArrayList<>();
        for (Annotation packet : here) {
            Rectangle box = box(strip, packet);
            pen.setColor(packet.crc().equals("bad") ? BAD : GOOD);
            pen.draw(box);
            int ascent = pen.getFontMetrics().getAscent();
            int width = pen.getFontMetrics().stringWidth(packet.label());
            Rectangle label = new Rectangle(
                    Math.clamp(box.x, LEFT, LEFT + WIDTH - width), Math.max(area.y, box.y - 3 - ascent), width, ascent);
            if (here.size() <= MAX_LABELS && labels.stream().noneMatch(label::intersects)) {
                labels.add(label);
                text(packet.label(), label.x, label.y + ascent, 0);
            }
        }
    }

    private Rectangle box(int strip, Annotation packet) {
        int left = x(strip, (double) packet.firstSample());
        int right = x(strip, (double) (packet.firstSample() + packet.samples()));
        int top = y(strip, packet.highHz() - packet.centerHz());
        return new Rectangle(
                left - 1, top - 1, right - left + 1, y(strip, packet.lowHz() - packet.centerHz()) - top + 1);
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

    private int top(int strip) {
        return TOP + strip * (height + BETWEEN);
    }

    /** Takes a sample of the whole recording. */
    private int x(int strip, double sample) {
        return LEFT + strips.column(sample - recording.skippedSamples()) - strip * WIDTH;
    }

    /** Bin 0 is centred on the band's edge, so the picture is half a bin low. */
    private int y(int strip, double offsetHz) {
        return top(strip) + (int) Math.round((0.5 - offsetHz / recording.rateHz() - 0.5 / spectrogram.bins()) * height);
    }
}
