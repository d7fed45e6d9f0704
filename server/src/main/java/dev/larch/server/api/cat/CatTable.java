package dev.larch.server.api.cat;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.text.Wildcards;
import dev.larch.server.api.parameters.ReplyParameters;
import dev.larch.server.rest.CatLayout;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The columns of one {@code _cat} API over rows of some type, and how a request picks, sorts and prints them. */
public final class CatTable<R> {
    private final List<Column<R>> columns = new ArrayList<>();
    private List<String> shownByLayout = List.of();
    private boolean offersPrimaries;

    /** The first of the names is the column's own, and the rest are short forms. */
    private record Column<R>(
            List<String> names, String description, boolean shown, Function<R, @Nullable Object> cell) {}

    private record Picked<R>(String heading, Column<R> column) {}

    /** A table that starts with the time of the request. */
    static <R> CatTable<R> stamped(long nowMillis, boolean shown) {
        return new CatTable<R>()
                .column(shown, "epoch t time", "seconds since 1970", _ -> String.valueOf(nowMillis / 1000))
                .column(shown, "timestamp ts hms hhmmss", "time of day in UTC", _ -> Cells.clockTime(nowMillis));
    }

    /** Lets a request have each column that is printed bring its {@code pri.} twin. */
    CatTable<R> offeringPrimaries() {
        offersPrimaries = true;
        return this;
    }

    /** Adds a column that is printed unless others are asked for. Its names are separated by spaces. */
    public CatTable<R> column(String names, String description, Function<R, @Nullable Object> cell) {
        return column(true, names, description, cell);
    }

    /** Adds a column that is printed only when asked for. */
    public CatTable<R> optional(String names, String description, Function<R, @Nullable Object> cell) {
        return column(false, names, description, cell);
    }

    public CatTable<R> column(boolean shown, String names, String description, Function<R, @Nullable Object> cell) {
        columns.add(new Column<>(List.of(names.split(" ", -1)), description, shown, cell));
        return this;
    }

    /** The rows are fetched only if the request asks for more than help. */
    public Reply reply(Request request, Supplier<List<R>> fetch) {
        CatLayout layout = request.conventions().tables();
        if (layout != null) {
            adopt(layout);
        }
        if (request.get(CatParameters.HELP)) {
            return Reply.text(help());
        }
        Cells cells = new Cells(request);
        Comparator<R> order = order(request.get(CatParameters.SORT));
        boolean withPrimaries = offersPrimaries && request.get(CatParameters.PRIMARIES);
        List<Picked<R>> picked = pick(request.get(CatParameters.COLUMNS), withPrimaries);
        List<R> rows = fetch.get().stream().sorted(order).toList();
        if (wantsStructure(request)) {
            return Reply.ok(out -> {
                out.beginArray();
                for (R row : rows) {
                    out.beginObject();
                    picked.forEach(pick -> out.field(pick.heading, cells.text(pick.column.cell.apply(row))));
                    out.endObject();
                }
                out.endArray();
            });
        }
        TextTable text = new TextTable(picked.size(), layout != null);
        if (request.get(CatParameters.HEADINGS)) {
            picked.forEach(pick -> text.add(pick.heading, false));
        }
        for (R row : rows) {
            for (Picked<R> pick : picked) {
                Object cell = pick.column.cell.apply(row);
                text.add(Objects.requireNonNullElse(cells.text(cell), ""), Cells.amount(cell) != null);
            }
        }
        return Reply.text(text.toString());
    }

    private void adopt(CatLayout layout) {
        Map<String, Column<R>> own = new HashMap<>();
        columns.forEach(column -> own.put(column.names.getFirst(), column));
        for (CatLayout.Derived derived : layout.derived()) {
            List<String> names = List.of(derived.names().split(" ", -1));
            Column<R> replaced = own.get(names.getFirst());
            Column<R> column = new Column<>(
                    names,
                    replaced == null ? "as in earlier versions" : replaced.description,
                    replaced != null && replaced.shown,
                    row -> derived.cell()
                            .apply(name ->
                                    Objects.requireNonNull(own.get(name)).cell.apply(row)));
            if (replaced == null) {
                columns.add(columns.indexOf(find(derived.after()).orElseThrow()) + 1, column);
            } else {
                columns.set(columns.indexOf(replaced), column);
            }
        }
        columns.removeIf(column -> Wildcards.matchesAny(layout.dropped(), column.names.getFirst()));
        shownByLayout = layout.shown();
    }

    private static boolean wantsStructure(Request request) {
        String wanted = Objects.requireNonNullElse(
                request.get(ReplyParameters.FORMAT), Objects.requireNonNullElse(request.header("accept"), ""));
        return !wanted.contains("text/plain")
                && Stream.of("json", "yaml", "cbor", "smile").anyMatch(wanted::contains);
    }

    private String help() {
        TextTable text = new TextTable(3, false);
        for (Column<R> column : columns) {
            text.add(column.names.getFirst(), false);
            text.add("| " + String.join(",", column.names.subList(1, column.names.size())), false);
            text.add("| " + column.description, false);
        }
        return text.toString();
    }

    /** A name that no column has is passed over. */
    private List<Picked<R>> pick(List<String> names, boolean withPrimaries) {
        Map<String, Picked<R>> picked = new LinkedHashMap<>();
        for (String name : names.isEmpty() ? defaultNames() : names) {
            List<String> headings = Wildcards.isPattern(name) ? namesMatching(name) : List.of(name);
            for (String heading : headings) {
                find(heading).ifPresent(column -> {
                    picked.putIfAbsent(heading, new Picked<>(heading, column));
                    find("pri." + column.names.getFirst())
                            .filter(_ -> withPrimaries)
                            .ifPresent(
                                    twin -> picked.putIfAbsent("pri." + heading, new Picked<>("pri." + heading, twin)));
                });
            }
        }
        return List.copyOf(picked.values());
    }

    private List<String> defaultNames() {
        if (!shownByLayout.isEmpty()) {
            return shownByLayout;
        }
        return columns.stream()
                .filter(Column::shown)
                .map(column -> column.names.getFirst())
                .toList();
    }

    private List<String> namesMatching(String pattern) {
        return columns.stream()
                .filter(column -> column.names.stream().anyMatch(name -> Wildcards.matches(pattern, name)))
                .map(column -> column.names.getFirst())
                .toList();
    }

    private Optional<Column<R>> find(String name) {
        return columns.stream()
                .filter(column -> column.names.getFirst().equals(name))
                .findFirst()
                .or(() -> columns.stream()
                        .filter(column -> column.names.contains(name))
                        .findFirst());
    }

    private Comparator<R> order(List<String> keys) {
        Comparator<R> order = (_, _) -> 0;
        for (String key : keys) {
            boolean descending = key.endsWith(":desc");
            String name = descending || key.endsWith(":asc") ? key.substring(0, key.lastIndexOf(':')) : key;
            Column<R> column = find(name)
                    .orElseThrow(() ->
                            ErrorCode.UNSUPPORTED_OPERATION.error("Unable to sort by unknown sort key `" + name + "`"));
            Comparator<R> ascending = (left, right) -> Cells.compare(column.cell.apply(left), column.cell.apply(right));
            order = order.thenComparing(descending ? ascending.reversed() : ascending);
        }
        return order;
    }
}
