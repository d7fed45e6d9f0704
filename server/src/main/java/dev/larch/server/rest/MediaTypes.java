package dev.larch.server.rest;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.json.ContentFormat;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Reads the Content-Type and Accept headers. */
final class MediaTypes {
    private static final String VENDOR_PREFIX = "application/vnd.elasticsearch+";

    private MediaTypes() {}

    static @Nullable ContentFormat formatOf(@Nullable String header) {
        if (header == null) {
            return null;
        }
        int end = header.indexOf(';');
        String type = (end < 0 ? header : header.substring(0, end)).strip().toLowerCase(Locale.ROOT);
        return switch (type.replace(VENDOR_PREFIX, "application/")) {
            case "application/json", "application/x-ndjson", "application/ndjson" -> ContentFormat.JSON;
            case "application/yaml", "application/x-yaml" -> ContentFormat.YAML;
            case "application/cbor" -> ContentFormat.CBOR;
            case "application/smile" -> ContentFormat.SMILE;
            default -> null;
        };
    }

    static ContentFormat formatOfBody(@Nullable String header) {
        ContentFormat format = formatOf(header);
        if (format == null) {
            String reason = header == null
                    ? "Content-Type header is missing"
                    : "Content-Type header [" + header + "] is not supported";
            throw ErrorCode.MEDIA_TYPE_HEADER.error(reason).withStatus(406);
        }
        return format;
    }

    /** The {@code format} parameter decides, then Accept, then the format of the request's own body. */
    static ContentFormat formatOfReply(RawRequest request) {
        String named = request.query().get("format");
        ContentFormat format = named == null ? null : formatOf(named.contains("/") ? named : "application/" + named);
        format = format != null ? format : formatOf(request.headers().get("accept"));
        format = format != null ? format : formatOf(request.contentType());
        return format != null ? format : ContentFormat.JSON;
    }

    /** A client that asks with the versioned vendor type expects it back. */
    static String ofReply(RawRequest request, ContentFormat format) {
        if (format != ContentFormat.JSON) {
            return format.mediaType();
        }
        String accept = request.headers().get("accept");
        if (accept != null && accept.startsWith(VENDOR_PREFIX)) {
            for (String version : List.of("7", "8", "9")) {
                if (accept.contains("compatible-with=" + version)) {
                    return VENDOR_PREFIX + "json;compatible-with=" + version;
                }
            }
        }
        return "application/json; charset=UTF-8";
    }
}
