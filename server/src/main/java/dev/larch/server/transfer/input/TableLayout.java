package dev.larch.server.transfer.input;

import dev.larch.common.error.LarchException;
import dev.larch.server.transfer.input.CellReader.Cells;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Where a table is in its file: the delimiter, the header and the names of the columns.
 *
 * @param header null if the names were given
 */
record TableLayout(char delimiter, long firstLine, @Nullable Cells header, List<String> names) {
    private static final String DELIMITERS = "\t;|,";
    private static final int SAMPLE_ROWS = 200;

    static TableLayout find(InputFile file, TableOptions options, Consumer<String> notices) throws IOException {
        String declaration;
        try (BufferedReader text = file.openText()) {
            declaration = String.valueOf(text.readLine());
        }
        boolean declared = declaration.matches("\"?sep=.\"?");
        long start = options.headerLine() != null ? options.headerLine() : declared ? 2 : 1;
        String candidates = options.delimiter() != null
                ? options.delimiter().toString()
                : declared ? declaration.substring(declaration.indexOf('=') + 1).substring(0, 1) : DELIMITERS;
        Sample best = null;
        for (char delimiter : candidates.toCharArray()) {
            Sample sample = Sample.read(file, delimiter, options.quotes(), start);
            if (best == null || sample.score() > best.score()) {
                best = sample;
            }
        }
        Sample sample = Objects.requireNonNull(best);
        if (!options.columns().isEmpty()) {
            return new TableLayout(sample.delimiter(), start, null, distinct(options.columns(), notices));
        }
        Cells header = sample.header(options.headerLine() != null);
        if (header != sample.rows().getFirst()) {
            notices.accept("The header is taken from line " + header.line() + ", and the lines above it are left out."
                    + " If that is wrong, use --header-line.");
        }
        return new TableLayout(sample.delimiter(), header.line(), header, distinct(header.values(), notices));
    }

    private static List<String> distinct(List<String> given, Consumer<String> notices) {
        Set<String> names = new LinkedHashSet<>();
        for (String cell : given) {
            // A dot at an edge, as in "No.", would name an object without a field.
            String plain = cell.replaceAll("\\s+", " ").replaceAll("\\.(?=[ .]|$)|^\\.+", "");
            String base = plain.isBlank() ? "column_" + (names.size() + 1) : plain;
            String name = base;
            for (int repeat = 2; !names.add(name); repeat++) {
                name = base + "_" + repeat;
            }
            if (!name.equals(cell) && !cell.isEmpty()) {
                notices.accept("Column " + names.size() + ", \"" + cell + "\", is loaded as \"" + name + "\".");
            }
        }
        return List.copyOf(names);
    }

    /** The first rows as one delimiter cuts them. */
    private record Sample(
            char delimiter, List<Cells> rows, @Nullable LarchException failure) {
        static Sample read(InputFile file, char delimiter, boolean quotes, long start) throws IOException {
            List<Cells> rows = new ArrayList<>();
            try (CellReader reader = new CellReader(file, delimiter, quotes, start)) {
                for (Cells row = reader.next(); row != null && rows.size() < SAMPLE_ROWS; row = reader.next()) {
                    rows.add(row);
                }
                return new Sample(delimiter, rows, null);
            } catch (LarchException malformed) {
                return new Sample(delimiter, rows, malformed);
            }
        }

        /** The commonest value of a measure, and of equally common ones the greatest. */
        int usual(ToIntFunction<Cells> measure) {
            return rows.stream()
                    .collect(Collectors.groupingBy(measure::applyAsInt, Collectors.counting()))
                    .entrySet()
                    .stream()
                    .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
                    .map(Map.Entry::getKey)
                    .orElse(0);
        }

        /** The right delimiter gives most rows the same number of cells. */
        long score() {
            int width = usual(Cells::width);
            if (width < 2) {
                return failure == null ? 0 : -1;
            }
            return rows.stream().filter(row -> row.width() == width).count();
        }

        Cells header(boolean isFirst) {
            if (rows.isEmpty()) {
                throw failure != null ? failure : LarchException.illegalArgument("the file has no rows");
            }
            if (isFirst) {
                return rows.getFirst();
            }
            int width = usual(row -> row.values().size());
            int cells = usual(Cells::width);
            Cells header = rows.stream()
                    .filter(row -> row.values().size() >= width && (2 * row.filled() > width || row.filled() > 2))
                    .filter(row -> row.filled() > 1
                            || cells == 1
                            || width == 1 && rows.stream().allMatch(other -> other.filled() == 1))
                    .findFirst()
                    .orElse(rows.getFirst());
            long data = header.values().stream()
                    .filter(ColumnProfile::looksLikeData)
                    .count();
            boolean years = header.values().stream()
                    .filter(ColumnProfile::looksLikeData)
                    .allMatch(cell -> cell.matches("(19|20)\\d\\d"));
            if (data > 0 && !(years && data < header.filled())) {
                throw LarchException.illegalArgument(
                        "line " + header.line() + ", " + header.values() + ", looks like data and not a"
                                + " header. Name the columns with --columns, or the header's line with --header-line.");
            }
            return header;
        }
    }
}
