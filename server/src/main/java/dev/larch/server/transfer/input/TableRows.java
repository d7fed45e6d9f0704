package dev.larch.server.transfer.input;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonWriter;
import dev.larch.server.transfer.input.CellReader.Cells;
import dev.larch.server.transfer.input.TableOptions.DateOrder;
import dev.larch.server.transfer.input.TableOptions.DecimalMark;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A CSV or TSV file. It is read twice, first to settle the type of each column from all its values, so that a doubt
 * stops the import before anything is loaded.
 */
public final class TableRows implements RowSource {
    private static final Pattern TOTAL = Pattern.compile("(?i)(grand )?(totals?|sum|summe|gesamt|totale|totaal):?");

    /** The reason, by line, why a row is no record. */
    private final Map<Long, String> notData = new HashMap<>();

    private final InputFile file;
    private final TableOptions options;
    private final TableLayout layout;
    private final int idColumn;
    private final List<TableColumn> columns;

    public TableRows(InputFile file, TableOptions options, Consumer<String> notices) throws IOException {
        this.file = file;
        this.options = options;
        this.layout = TableLayout.find(file, options, notices);
        options.textColumns().forEach(this::requireColumn);
        this.idColumn = options.idColumn() == null ? layout.names().indexOf("_id") : requireColumn(options.idColumn());
        List<ColumnProfile> profiles = layout.names().stream()
                .map(name -> new ColumnProfile(name, options))
                .toList();
        profile(profiles);
        DecimalMark mark = usual(profiles.stream().map(profile -> profile.numbers));
        DateOrder order = usual(profiles.stream().map(profile -> profile.dates));
        this.columns = profiles.stream()
                .map(profile -> profile.settle(mark == null ? impliedMark(profile) : mark, order, notices))
                .toList();
    }

    /** The first and the last row are held back until the others show whether they are data. */
    private void profile(List<ColumnProfile> profiles) throws IOException {
        Consumer<Cells> add = row -> {
            for (int column = 0; column < row.values().size() && fault(row) == null; column++) {
                profiles.get(column).add(row.values().get(column), row.line());
            }
        };
        List<Cells> edges = new ArrayList<>();
        readRows(row -> {
            if (edges.size() == 2) {
                add.accept(edges.removeLast());
            }
            edges.add(row);
        });
        if (edges.size() == 2) {
            if (isTotal(edges.getLast(), profiles)) {
                notData.put(edges.getLast().line(), "the row holds totals, not a record");
            }
            add.accept(edges.removeLast());
            if (isUnits(edges.getFirst(), profiles)) {
                notData.put(edges.getFirst().line(), "the row holds units, not a record");
            }
        }
        edges.forEach(add);
    }

    private boolean isTotal(Cells row, List<ColumnProfile> profiles) {
        List<String> words = row.values().stream()
                .filter(cell -> !cell.isEmpty() && !ColumnProfile.looksLikeData(cell))
                .toList();
        return words.size() == 1
                && row.filled() > 1
                && TOTAL.matcher(words.getFirst()).matches()
                && profiles.stream().anyMatch(ColumnProfile::isNumeric);
    }

    private boolean isUnits(Cells row, List<ColumnProfile> profiles) {
        return fault(row) == null
                && IntStream.range(0, row.values().size())
                        .allMatch(column -> cell(row, column).isEmpty()
                                || (profiles.get(column).isNumeric()
                                        && !ColumnProfile.looksLikeData(cell(row, column))));
    }

    private int requireColumn(String name) {
        if (!layout.names().contains(name)) {
            throw LarchException.illegalArgument(
                    "there is no column \"" + name + "\"; the columns are " + layout.names());
        }
        return layout.names().indexOf(name);
    }

    /** The one way that the columns without a doubt agree on. */
    private static <W extends Enum<W>> @Nullable W usual(Stream<Readings<W>> columns) {
        List<W> certain = columns.map(Readings::possible)
                .filter(ways -> ways.size() == 1)
                .flatMap(Set::stream)
                .distinct()
                .toList();
        return certain.size() == 1 ? certain.getFirst() : null;
    }

    /** Where commas part the cells, a point in 1.234 is a decimal point. */
    private @Nullable DecimalMark impliedMark(ColumnProfile profile) {
        String ambiguous = profile.numbers.ambiguous();
        return layout.delimiter() == ',' && ambiguous != null && !ambiguous.contains(",") ? DecimalMark.POINT : null;
    }

    @Override
    public void forEach(Consumer<InputRow> consumer) throws IOException {
        readRows(row -> {
            String fault = fault(row);
            consumer.accept(fault == null ? document(row) : new InputRow.Rejected(row.line(), fault, asText(row)));
        });
    }

    @Override
    public Map<String, JsonObject> fieldMappings() {
        Map<String, JsonObject> mappings = new LinkedHashMap<>();
        columns.stream()
                .filter(column -> !column.name().equals("_id"))
                .forEach(column -> mappings.put(column.name(), column.mapping()));
        return mappings;
    }

    /** A header may come again where files were joined. */
    private void readRows(Consumer<Cells> consumer) throws IOException {
        Cells header = layout.header();
        try (CellReader reader = new CellReader(file, layout.delimiter(), options.quotes(), layout.firstLine())) {
            for (Cells row = reader.next(); row != null; row = reader.next()) {
                boolean isHeader = header != null
                        && row.values().equals(header.values())
                        && (row.line() == header.line() || header.filled() > 1);
                if (!isHeader) {
                    consumer.accept(row);
                }
            }
        }
    }

    private @Nullable String fault(Cells row) {
        if (notData.containsKey(row.line())) {
            return notData.get(row.line());
        }
        int expected = layout.names().size();
        if (row.values().size() > expected || (row.width() == 1 && expected > 2)) {
            return "the row has " + row.values().size() + " cells, and the header has " + expected;
        }
        boolean lacksId = idColumn >= 0 && cell(row, idColumn).isEmpty();
        return lacksId ? "it has no [" + layout.names().get(idColumn) + "] to be its id" : null;
    }

    private InputRow document(Cells row) {
        JsonWriter out = new JsonWriter().beginObject();
        for (int column = 0; column < row.values().size(); column++) {
            if (!columns.get(column).name().equals("_id")) {
                columns.get(column).write(cell(row, column), out);
            }
        }
        return new InputRow.Loadable(
                row.line(),
                idColumn < 0 ? null : cell(row, idColumn),
                null,
                out.endObject().toBytes());
    }

    private static String cell(Cells row, int column) {
        return column < row.values().size() ? row.values().get(column) : "";
    }

    private String asText(Cells row) {
        String delimiter = String.valueOf(layout.delimiter());
        return row.values().stream()
                .map(value -> value.contains(delimiter) || value.contains("\"") || value.contains("\n")
                        ? '"' + value.replace("\"", "\"\"") + '"'
                        : value)
                .collect(Collectors.joining(delimiter));
    }
}
