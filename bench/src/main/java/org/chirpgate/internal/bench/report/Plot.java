package org.chirpgate.internal.bench.report;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Stroke;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.io.IOException;
import java.nio.file.Path;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import org.jfree.chart.ChartUtils;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTickUnit;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.DeviationRenderer;
import org.jfree.chart.title.TextTitle;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.data.xy.YIntervalSeries;
import org.jfree.data.xy.YIntervalSeriesCollection;

/** Draws a figure as a PNG, with each confidence interval as a band. */
final class Plot {
    private static final int WIDTH = 900;
    private static final int HEIGHT = 600;
    private static final Font FONT = new Font(Font.SANS_SERIF, Font.PLAIN, 13);
    private static final Color GRID = new Color(0xdddddd);

    /** The Okabe-Ito colours, which readers with any common colour blindness can tell apart; its yellow is darker. */
    private static final int[] COLOURS = {0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x000000, 0x999933
    };

    private Plot() {}

    static void write(Figure figure, String subtitle, Path file) throws IOException {
        YIntervalSeriesCollection data = new YIntervalSeriesCollection();
        DeviationRenderer renderer = new DeviationRenderer(true, true);
        renderer.setAlpha(0.2f);
        renderer.setLegendLine(new Line2D.Double(-14, 0, 14, 0));
        ValueAxis y = axis(figure, figure.y(), point -> point.y().value());
        for (Curve curve : figure.curves()) {
            YIntervalSeries series = new YIntervalSeries(curve.name());
            for (Curve.Point point : curve.points()) {
                Estimate estimate = point.y();
                if (estimate.value() > 0 || !figure.y().logarithmic()) {
                    double low =
                            figure.y().logarithmic() ? Math.max(estimate.low(), Double.MIN_NORMAL) : estimate.low();
                    series.add(point.x(), estimate.value(), low, estimate.high());
                }
            }
            style(renderer, data.getSeriesCount(), curve);
            data.addSeries(series);
        }
        XYPlot plot = new XYPlot(data, axis(figure, figure.x(), Curve.Point::x), y, renderer);
        plot.setDomainGridlinePaint(GRID);
        plot.setRangeGridlinePaint(GRID);
        plot.setDomainGridlineStroke(new BasicStroke(1));
        plot.setRangeGridlineStroke(new BasicStroke(1));
        JFreeChart chart = new JFreeChart(figure.title(), FONT.deriveFont(Font.BOLD, 16), plot, true);
        chart.addSubtitle(new TextTitle(subtitle, FONT));
        chart.setBackgroundPaint(Color.WHITE);
        chart.setPadding(new RectangleInsets(8, 8, 8, 16));
        chart.getLegend().setItemFont(FONT);
        chart.getLegend().setItemLabelPadding(new RectangleInsets(2, 4, 2, 14));
        ChartUtils.saveChartAsPNG(file.toFile(), chart, WIDTH, HEIGHT, null, false, 9);
    }

    private static void style(DeviationRenderer renderer, int series, Curve curve) {
        Color colour = new Color(COLOURS[curve.colour() % COLOURS.length]);
        boolean reference = curve.style() == Curve.Style.REFERENCE;
        renderer.setSeriesPaint(series, reference ? new Color(colour.getRGB() & 0x50ffffff, true) : colour);
        renderer.setSeriesFillPaint(series, colour);
        renderer.setSeriesStroke(series, stroke(curve.style()));
        renderer.setSeriesShape(series, new Ellipse2D.Double(-2.5, -2.5, 5, 5));
        renderer.setSeriesShapesVisible(series, !reference);
    }

    private static Stroke stroke(Curve.Style style) {
        return switch (style) {
            case SOLID -> new BasicStroke(2);
            case DASHED -> dashed(8, 5);
            case DOTTED -> dashed(2, 4);
            case REFERENCE -> new BasicStroke(6, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND);
        };
    }

    private static Stroke dashed(float... pattern) {
        return new BasicStroke(2, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, pattern, 0);
    }

    private static ValueAxis axis(Figure figure, Figure.Axis description, ToDoubleFunction<Curve.Point> coordinate) {
        double[] values = figure.curves().stream()
                .flatMap(curve -> curve.points().stream())
                .mapToDouble(coordinate)
                .toArray();
        DoubleSummaryStatistics range = Arrays.stream(values)
                .filter(value -> value > 0 || !description.logarithmic())
                .summaryStatistics();
        ValueAxis axis;
        if (description.logarithmic() && range.getCount() > 0) {
            LogAxis log = new LogAxis(description.label());
            log.setTickUnit(new NumberTickUnit(1, new DecimalFormat(), 9));
            log.setNumberFormatOverride(new DecimalFormat("0.#######", DecimalFormatSymbols.getInstance(Locale.ROOT)));
            log.setMinorTickMarksVisible(true);
            // Whole decades, so that the axis has at least two labels.
            double lowest = Math.floor(Math.log10(range.getMin()));
            double highest = Math.max(lowest + 1, Math.ceil(Math.log10(range.getMax())));
            log.setRange(0.9 * Math.pow(10, lowest), 1.1 * Math.pow(10, highest));
            axis = log;
        } else {
            NumberAxis linear = new NumberAxis(description.label());
            linear.setAutoRangeIncludesZero(range.getMin() >= 0 && description.equals(figure.y()));
            if (Arrays.stream(values).allMatch(value -> value == Math.rint(value))) {
                linear.setStandardTickUnits(NumberAxis.createIntegerTickUnits(Locale.ROOT));
            }
            axis = linear;
        }
        axis.setLabelFont(FONT);
        axis.setTickLabelFont(FONT);
        return axis;
    }
}
