package dev.larch.node.ingest.patterns;

import dev.larch.common.error.LarchException;
import dev.larch.script.MeteredText;

/** Bounds the work of a processor's regex by the characters that it reads, so the outcome does not depend on load. */
public final class RegexInput {
    private static final long BASE_READS = 50_000_000;
    private static final long READS_PER_CHARACTER = 20;

    private RegexInput() {}

    public static CharSequence of(String text) {
        long reads = BASE_READS + READS_PER_CHARACTER * text.length();
        return new MeteredText(
                text,
                reads,
                () -> LarchException.illegalArgument("pattern matching was interrupted after reading " + reads
                        + " characters: the pattern backtracks too much"));
    }
}
