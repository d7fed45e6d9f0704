package dev.larch.node.jobs.spec;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.index.shard.entry.VersionType;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Where a reindex writes.
 *
 * @param type the type for all documents; null to follow the source where the destination has several types
 * @param routing {@code keep}, {@code discard}, or {@code =} and a value
 */
public record JobDestination(
        String index, @Nullable String type, boolean createOnly, VersionType versionType, String routing) {

    static JobDestination parse(JsonObject json) {
        JsonFields fields = json.fields("dest");
        String index = fields.string("index", "");
        String operation = fields.string("op_type", "index").toLowerCase(Locale.ROOT);
        JobDestination destination = new JobDestination(
                index,
                fields.string("type"),
                operation.equals("create"),
                fields.choice("version_type", VersionType.INTERNAL),
                fields.string("routing", "keep"));
        fields.get("pipeline");
        fields.finish();
        if (!destination.createOnly && !operation.equals("index")) {
            throw LarchException.illegalArgument("opType must be 'create' or 'index', found: [" + operation + "]");
        }
        if (!destination.routing.matches("(?s)keep|discard|=.+")) {
            throw LarchException.validation("routing must be unset, [keep], [discard] or [=<some new value>]");
        }
        return destination;
    }

    public @Nullable String routingFor(@Nullable String original) {
        return switch (routing) {
            case "keep" -> original;
            case "discard" -> null;
            default -> routing.substring(1);
        };
    }
}
