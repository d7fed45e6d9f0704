package dev.larch.script;

import java.util.function.Supplier;

/** Text that fails once a regex has read too many of its characters, which bounds backtracking. */
public final class MeteredText implements CharSequence {
    private final String text;
    private final Supplier<? extends RuntimeException> failure;
    private long remaining;

    public MeteredText(String text, long allowedReads, Supplier<? extends RuntimeException> failure) {
        this.text = text;
        this.remaining = allowedReads;
        this.failure = failure;
    }

    @Override
    public char charAt(int index) {
        if (--remaining < 0) {
            throw failure.get();
        }
        return text.charAt(index);
    }

    @Override
    public int length() {
        return text.length();
    }

    @Override
    public CharSequence subSequence(int start, int end) {
        return text.substring(start, end);
    }

    @Override
    public String toString() {
        return text;
    }
}
