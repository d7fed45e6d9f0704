package dev.larch.common.json;

/** The formats that requests and replies may come in. Inside, everything is JSON. */
public enum ContentFormat {
    JSON("application/json"),
    YAML("application/yaml"),
    CBOR("application/cbor"),
    SMILE("application/smile");

    private final String mediaType;

    ContentFormat(String mediaType) {
        this.mediaType = mediaType;
    }

    public String mediaType() {
        return mediaType;
    }

    public Json parse(byte[] bytes) {
        return this == JSON ? JsonText.parse(bytes) : OtherFormats.parse(this, bytes);
    }

    public byte[] write(Json value) {
        return this == JSON ? JsonText.bytes(value) : JsonPrinter.plain().inOtherFormat(out -> out.value(value), this);
    }
}
