package dev.larch.search.query;

/** The {@link DocumentLookup} of the request that is being parsed. */
final class CurrentLookup {
    static final ScopedValue<DocumentLookup> VALUE = ScopedValue.newInstance();

    private CurrentLookup() {}
}
