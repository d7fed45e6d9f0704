package dev.larch.node.indices;

import java.util.List;

/** The indices that a request asks for: names, aliases, wildcards, exclusions and date math. None means all. */
public record IndexSelection(List<String> expressions, IndexOptions options) {
    public IndexSelection {
        expressions = List.copyOf(expressions);
    }

    /** With the options of a search. */
    public static IndexSelection of(String... expressions) {
        return new IndexSelection(List.of(expressions), IndexOptions.STRICT_OPEN);
    }

    public boolean isAll() {
        return expressions.isEmpty()
                || (expressions.size() == 1 && expressions.getFirst().equals("_all"));
    }
}
