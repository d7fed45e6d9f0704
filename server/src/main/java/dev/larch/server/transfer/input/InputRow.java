package dev.larch.server.transfer.input;

import org.jspecify.annotations.Nullable;

/** What one row or object of a file turned into. */
public sealed interface InputRow {
    /** The line on which it starts. */
    long line();

    /** A document, with its source as JSON. */
    record Loadable(
            long line, @Nullable String id, @Nullable String routing, byte[] source) implements InputRow {}

    /** A row that cannot be loaded. */
    record Rejected(long line, String reason, String text) implements InputRow {}
}
