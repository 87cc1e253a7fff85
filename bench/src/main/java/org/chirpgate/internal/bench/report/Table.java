package org.chirpgate.internal.bench.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.chirpgate.internal.text.Printable;

/** Rows of text and numbers under named columns. A number that is not finite was not measured, and is left blank. */
public final class Table {
    private static final MathContext READING_DIGITS = new MathContext(4);
    private static final MathContext FILE_DIGITS = new MathContext(6);

    private final List<String> columns;
    private final List<List<Object>> rows = new ArrayList<>();

    public Table(String... columns) {
        this.columns = List.of(columns);
    }

    public void add(Object... cells) {
        if (cells.length != columns.size()) {
            throw new IllegalArgumentException(cells.length + " cells under " + columns);
        }
        rows.add(List.of(cells));
    }

    public boolean isEmpty() {
        return rows.isEmpty();
    }

    /** Returns aligned columns, for a terminal. */
    public String text() {
        List<List<String>> lines = lines(READING_DIGITS).toList();
        int[] widths = new int[columns.size()];
        for (List<String> line : lines) {
            for (int i = 0; i < widths.length; i++) {
                widths[i] = Math.max(widths[i], line.get(i).length());
            }
        }
        StringBuilder out = new StringBuilder();
        for (List<String> line : lines) {
            StringBuilder row = new StringBuilder();
            for (int i = 0; i < widths.length; i++) {
                String padding = " ".repeat(widths[i] - line.get(i).length());
                boolean numeric = !rows.isEmpty() && rows.getFirst().get(i) instanceof Number;
                row.append(numeric ? padding + line.get(i) : line.get(i) + padding)
                        .append("  ");
            }
            out.append(row.toString().stripTrailing()).append('\n');
        }
        return out.toString();
    }

    public String csv() {
        return lines(FILE_DIGITS)
                .map(line -> line.stream().map(Table::quote).collect(Collectors.joining(",", "", "\n")))
                .collect(Collectors.joining());
    }

    /** Returns an object for each row, for JSON. */
    public List<Map<String, Object>> objects() {
        List<Map<String, Object>> objects = new ArrayList<>();
        for (List<Object> row : rows) {
            Map<String, Object> object = new LinkedHashMap<>();
            for (int i = 0; i < row.size(); i++) {
                if (!(row.get(i) instanceof Double number) || Double.isFinite(number)) {
                    object.put(columns.get(i), row.get(i));
                }
            }
            objects.add(object);
        }
        return objects;
    }

    private Stream<List<String>> lines(MathContext digits) {
        return Stream.concat(
                Stream.of(columns),
                rows.stream()
                        .map(row ->
                                row.stream().map(cell -> format(cell, digits)).toList()));
    }

    private static String format(Object cell, MathContext digits) {
        if (cell instanceof Double number) {
            return Double.isFinite(number)
                    ? new BigDecimal(number, digits).stripTrailingZeros().toPlainString()
                    : "";
        }
        return Printable.escape(cell.toString());
    }

    private static String quote(String cell) {
        return cell.contains(",") || cell.contains("\"") ? '"' + cell.replace("\"", "\"\"") + '"' : cell;
    }
}
