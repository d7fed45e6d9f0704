package dev.larch.script.painless.syntax;

/** A fault in a script's text, at an offset. Its cause says what is wrong. */
public final class CompileFailure extends RuntimeException {
    private final int offset;

    public CompileFailure(int offset, String message) {
        this(offset, new IllegalArgumentException(message));
    }

    public CompileFailure(int offset, RuntimeException cause) {
        super(cause.getMessage(), cause, false, false);
        this.offset = offset;
    }

    public int offset() {
        return offset;
    }
}
