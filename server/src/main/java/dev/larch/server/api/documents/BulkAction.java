package dev.larch.server.api.documents;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.index.mapping.field.DocumentKey;
import dev.larch.index.shard.entry.VersionType;
import dev.larch.index.shard.entry.WriteCondition;
import dev.larch.index.source.SourceFilter;
import dev.larch.node.documents.read.DocumentParts;
import dev.larch.node.documents.write.WriteAction;
import dev.larch.node.documents.write.WriteDetails;
import dev.larch.node.documents.write.WriteRequest;
import dev.larch.server.rest.Conventions;
import java.util.Set;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** Collects the parameters of one action line after another. */
final class BulkAction {
    private static final Set<String> NAMES_ONCE_UNDERSCORED =
            Set.of("_routing", "_version", "_version_type", "_retry_on_conflict", "_op_type");

    private final BulkDefaults defaults;
    private final Conventions conventions;
    private boolean namedAType;
    private int lineNumber;
    private WriteAction kind = WriteAction.INDEX;
    private String index = "";
    private @Nullable String type;
    private @Nullable String id;
    private @Nullable String routing;
    private @Nullable Rare rare;

    /** The parameters that most lines lack. */
    private final class Rare {
        VersionType versionType = VersionType.INTERNAL;
        long version = WriteCondition.ANY_VERSION;
        long ifSeqNo = WriteCondition.ANY_SEQ_NO;
        long ifPrimaryTerm = WriteCondition.ANY_PRIMARY_TERM;
        int retryOnConflict;
        boolean requireAlias = defaults.details().requireAlias();

        @Nullable
        String pipeline = defaults.details().pipeline();

        @Nullable
        DocumentParts returned = defaults.returned();

        @Nullable
        String parent;

        @Nullable
        String timestamp;

        @Nullable
        Long ttlMillis;
    }

    BulkAction(BulkDefaults defaults, Conventions conventions) {
        this.defaults = defaults;
        this.conventions = conventions;
    }

    static LarchException malformed(int lineNumber, String problem) {
        return LarchException.illegalArgument("Malformed action/metadata line [" + lineNumber + "], " + problem);
    }

    void start(String name, int line) {
        lineNumber = line;
        kind = switch (name) {
            case "index" -> WriteAction.INDEX;
            case "create" -> WriteAction.CREATE;
            case "update" -> WriteAction.UPDATE;
            case "delete" -> WriteAction.DELETE;
            default ->
                throw malformed(
                        line, "expected field [create], [delete], [index] or [update] but found [" + name + "]");
        };
        index = defaults.index();
        type = defaults.type();
        id = null;
        routing = defaults.routing();
        rare = null;
    }

    void set(String key, Json value) {
        if (key.equals("_source") && !value.isNull()) {
            rare().returned = UpdateBodies.returned(SourceFilter.parse(value), null);
        } else if (key.equals("fields") && conventions.oldRequests()) {
            rare().returned = UpdateBodies.returned(null, value.asStrings(key));
        } else if (value.isScalar()) {
            set(key, value.asString(key));
        } else if (!value.isNull()) {
            throw malformed(
                    lineNumber,
                    "expected a simple value for field [" + key + "] but found [" + value.tokenName() + "]");
        }
    }

    void set(String key, String value) {
        switch (key) {
            case "_id" -> id = value;
            case "_index" -> index = value;
            case "_type" -> type = value;
            case "routing" -> routing = value;
            default -> {
                boolean old = conventions.oldRequests() && NAMES_ONCE_UNDERSCORED.contains(key);
                boolean known;
                try {
                    known = setRare(old ? key.substring(1) : key, value);
                } catch (LarchException failure) {
                    throw malformed(lineNumber, failure.reason());
                }
                if (!known) {
                    throw LarchException.illegalArgument(
                            "Action/metadata line [" + lineNumber + "] contains an unknown parameter [" + key + "]");
                }
            }
        }
    }

    private boolean setRare(String key, String value) {
        Json json = Json.of(value);
        switch (key) {
            case "routing" -> routing = value;
            case "version" -> rare().version = json.asLong(key);
            case "version_type" -> rare().versionType = VersionType.parse(value);
            case "if_seq_no" -> rare().ifSeqNo = json.asLong(key);
            case "if_primary_term" -> rare().ifPrimaryTerm = json.asLong(key);
            case "retry_on_conflict" -> rare().retryOnConflict = json.asInt(key);
            case "pipeline" -> rare().pipeline = value;
            case "require_alias" -> rare().requireAlias = json.asBoolean(key);
            case "op_type" -> kind = kind == WriteAction.INDEX && value.equals("create") ? WriteAction.CREATE : kind;
            case "_parent", "parent" -> rare(key).parent = value;
            case "_timestamp", "timestamp" -> rare(key).timestamp = value;
            case "_ttl", "ttl" -> rare(key).ttlMillis = WriteDetails.parseTtl(value);
            default -> {
                return false;
            }
        }
        return true;
    }

    private Rare rare(String removedName) {
        conventions.warnOfRemoved(removedName);
        return rare();
    }

    private Rare rare() {
        if (rare == null) {
            rare = new Rare();
        }
        return rare;
    }

    WriteAction kind() {
        return kind;
    }

    boolean namedAType() {
        return namedAType;
    }

    WriteRequest toRequest(BytesRef source) {
        namedAType |= type != null;
        WriteCondition condition = rare == null
                ? WriteCondition.NONE
                : new WriteCondition(rare.versionType, rare.version, rare.ifSeqNo, rare.ifPrimaryTerm);
        WriteDetails details = rare == null
                ? defaults.details()
                : new WriteDetails(
                        rare.pipeline, rare.requireAlias, rare.parent, rare.timestamp, rare.ttlMillis, null, null);
        return new WriteRequest(
                kind, index, type == null ? DocumentKey.DEFAULT_TYPE : type, id, routing, condition, source, details);
    }

    WriteRequest toUpdate(JsonObject body) {
        Rare parameters = rare();
        boolean versioned =
                parameters.version != WriteCondition.ANY_VERSION || parameters.versionType != VersionType.INTERNAL;
        if (versioned && !conventions.oldRequests()) {
            throw LarchException.illegalArgument(
                    "Update requests do not support versioning. Please use `if_seq_no` and `if_primary_term` instead");
        }
        return UpdateBodies.read(
                body, toRequest(WriteRequest.NO_SOURCE), parameters.retryOnConflict, parameters.returned, conventions);
    }
}
