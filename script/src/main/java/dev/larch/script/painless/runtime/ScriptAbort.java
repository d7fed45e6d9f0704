package dev.larch.script.painless.runtime;

/** Ends a script in a way that it cannot catch. */
public final class ScriptAbort extends RuntimeException {
    private final String type;

    /** The type is the one that the client sees under {@code caused_by}. */
    public ScriptAbort(String type, String message) {
        super(message, null, false, false);
        this.type = type;
    }

    public String type() {
        return type;
    }
}
