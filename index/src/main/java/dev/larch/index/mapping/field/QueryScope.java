package dev.larch.index.mapping.field;

/** What a field needs to know of the search that it builds a query for. */
@FunctionalInterface
public interface QueryScope {
    /** The meaning of {@code now}. It is asked only when the query really depends on it. */
    long nowMillis();

    /** Whether a name or wildcard pattern in a query on {@code _index} matches one of this index's aliases. */
    default boolean matchesAlias(String pattern) {
        return false;
    }
}
