package dev.larch.index.analysis;

import dev.larch.index.cost.Growth;
import java.io.Reader;
import java.util.function.UnaryOperator;

/**
 * A character filter of a chain.
 *
 * @param normalizing whether it works on each character alone, so that it also suits normalizers and wildcard terms
 */
record CharFilterPart(String name, UnaryOperator<Reader> factory, boolean normalizing, Growth growth) {
    /** The output in a tokenizer's buffer, and the corrections of its offsets. */
    private static final int BYTES_PER_CHARACTER = 6;

    Reader apply(Reader input) {
        Reader filtered = factory.apply(input);
        return growth.expands() ? TextMeters.kept(filtered, BYTES_PER_CHARACTER) : filtered;
    }
}
