package dev.larch.common.json;

/** A JSON string. Like every {@link Json}, it prints as JSON text, so with quotes. */
public record JsonString(String value) implements Json {
    @Override
    public String toString() {
        return JsonText.text(this);
    }
}
