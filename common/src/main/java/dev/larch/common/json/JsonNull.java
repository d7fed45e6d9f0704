package dev.larch.common.json;

/** The JSON null. Refer to it as {@link Json#NULL}, which would stay null if this class were initialised first. */
public enum JsonNull implements Json {
    INSTANCE;

    @Override
    public String toString() {
        return "null";
    }
}
