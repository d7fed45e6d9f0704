package dev.larch.server.rest;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a dialect wants a table laid out. Under any layout but the current one, the last column is padded too, as it was
 * before version 5.
 *
 * @param shown the columns to print by default, in order; empty for the table's own
 * @param dropped patterns of the columns that do not exist
 */
public record CatLayout(List<String> shown, List<String> dropped, List<Derived> derived) {
    public static final CatLayout PADDED = new CatLayout(List.of(), List.of(), List.of());

    /** The cells of one row, by the names of the table's own columns. */
    @FunctionalInterface
    public interface RowCells {
        @Nullable
        Object get(String column);
    }

    /**
     * A column computed from others. It takes the place of one with the same name, or else follows {@code after}.
     *
     * @param names separated by spaces
     */
    public record Derived(String names, String after, Function<RowCells, @Nullable Object> cell) {}

    public CatLayout showing(String columns) {
        return new CatLayout(List.of(columns.split(" ", -1)), dropped, derived);
    }

    public CatLayout dropping(String... patterns) {
        return new CatLayout(shown, List.of(patterns), derived);
    }

    public CatLayout with(String names, String after, Function<RowCells, @Nullable Object> cell) {
        return new CatLayout(
                shown,
                dropped,
                Stream.concat(derived.stream(), Stream.of(new Derived(names, after, cell)))
                        .toList());
    }
}
