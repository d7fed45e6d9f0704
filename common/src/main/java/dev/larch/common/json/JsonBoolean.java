package dev.larch.common.json;

/** A JSON boolean. */
public record JsonBoolean(boolean value) implements Json {
    @Override
    public String toString() {
        return String.valueOf(value);
    }
}
