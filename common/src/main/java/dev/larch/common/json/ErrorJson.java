package dev.larch.common.json;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import java.util.List;

/** Prints errors in Elasticsearch's shape, and turns them into JSON and back so that they can be sent and stored. */
public final class ErrorJson {
    private static final int MAX_CAUSES = 8;

    private ErrorJson() {}

    /** The error as it appears under {@code error} in a bulk item, or under {@code reason} in a shard failure. */
    public static JsonObject describe(Throwable failure) {
        return describe(LarchException.from(failure), MAX_CAUSES);
    }

    /** The error with its {@code root_cause}, as it appears at the top of a reply. */
    public static JsonObject describeWithRootCause(Throwable failure) {
        LarchException error = LarchException.from(failure);
        List<LarchException> roots = error.rootCauses().isEmpty() ? List.of(error) : error.rootCauses();
        List<JsonObject> rootCauses =
                roots.stream().map(root -> describe(root, 0)).distinct().toList();
        return JsonObject.builder()
                .put("root_cause", rootCauses)
                .putAll(describe(error))
                .build();
    }

    private static JsonObject describe(LarchException error, int causes) {
        JsonObject.Builder json =
                JsonObject.builder().put("type", error.code().type()).put("reason", error.reason());
        error.details().forEach(json::put);
        if (causes > 0 && error.getCause() != null) {
            json.put("caused_by", describe(LarchException.from(error.getCause()), causes - 1));
        }
        return json.build();
    }

    /** A form that {@link #decode} restores whole, status included. */
    public static JsonObject encode(Throwable failure) {
        LarchException error = LarchException.from(failure);
        return JsonObject.builder()
                .put("code", error.code().name())
                .put("status", error.status())
                .put("reason", error.reason())
                .put("details", error.details())
                .put("roots", error.rootCauses().stream().map(ErrorJson::encode).toList())
                .putIfPresent("cause", error.getCause() == null ? null : encode(error.getCause()))
                .build();
    }

    public static LarchException decode(Json json) {
        JsonFields fields = json.asObject("error").fields("error");
        ErrorCode code = fields.choice("code", ErrorCode.INTERNAL);
        String reason = fields.requiredString("reason");
        Json cause = fields.get("cause");
        LarchException error = cause == null ? code.error(reason) : code.error(reason, decode(cause));
        fields.objectOrEmpty("details").forEach(error::with);
        return error.withStatus(fields.integer("status", code.status()))
                .withRootCauses(
                        fields.list("roots").stream().map(ErrorJson::decode).toList());
    }
}
