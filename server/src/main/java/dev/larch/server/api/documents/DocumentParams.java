package dev.larch.server.api.documents;

import dev.larch.common.error.LarchException;
import dev.larch.index.shard.entry.VersionType;
import dev.larch.index.shard.entry.WriteCondition;
import dev.larch.index.source.SourceFilter;
import dev.larch.node.documents.read.DocumentParts;
import dev.larch.node.documents.write.BulkOptions;
import dev.larch.node.documents.write.RefreshPolicy;
import dev.larch.node.documents.write.WriteDetails;
import dev.larch.node.indices.ActiveShardCount;
import dev.larch.server.rest.Conventions;
import dev.larch.server.rest.Request;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the URL parameters that the document endpoints share. */
final class DocumentParams {
    private DocumentParams() {}

    static @Nullable SourceFilter source(Request request) {
        return SourceFilter.fromParameters(
                request.param("_source"), request.param("_source_includes"), request.param("_source_excludes"));
    }

    /** The fields that the request names, or null if it names none. */
    static @Nullable List<String> fields(Request request, Conventions conventions) {
        if (!request.has("fields")) {
            return request.has("stored_fields") ? request.list("stored_fields") : null;
        }
        if (!conventions.oldRequests()) {
            throw LarchException.illegalArgument("the parameter [fields] is no longer supported, please use "
                    + "[stored_fields] to retrieve stored fields or [_source] to load the field from _source");
        }
        return request.list("fields");
    }

    /** What an update returns by the URL's wishes; null for nothing. */
    static @Nullable DocumentParts returned(Request request, Conventions conventions) {
        return UpdateBodies.returned(source(request), fields(request, conventions));
    }

    /** A child is routed by its parent, unless it says otherwise. */
    static @Nullable String routing(Request request) {
        String routing = request.param("routing");
        String value = routing == null ? request.param("parent") : routing;
        return value == null || value.isEmpty() ? null : value;
    }

    static WriteCondition condition(Request request) {
        return new WriteCondition(
                VersionType.parse(request.param("version_type", "internal")),
                request.longValue("version", WriteCondition.ANY_VERSION),
                request.longValue("if_seq_no", WriteCondition.ANY_SEQ_NO),
                request.longValue("if_primary_term", WriteCondition.ANY_PRIMARY_TERM));
    }

    static WriteDetails details(Request request, Conventions conventions) {
        for (String name : List.of("ttl", "timestamp", "parent")) {
            if (request.has(name)) {
                conventions.warnOfRemoved(name);
            }
        }
        String ttl = request.param("ttl");
        return new WriteDetails(
                request.param("pipeline"),
                request.bool("require_alias", false),
                request.param("parent"),
                request.param("timestamp"),
                ttl == null ? null : WriteDetails.parseTtl(ttl),
                null,
                null);
    }

    static BulkOptions options(Request request) {
        String activeCopies = request.param("wait_for_active_shards");
        return new BulkOptions(
                RefreshPolicy.parse(request.param("refresh")),
                request.duration("timeout", BulkOptions.DEFAULT.timeout()),
                activeCopies == null ? ActiveShardCount.DEFAULT : ActiveShardCount.parse(activeCopies),
                Set.of(),
                request.conventions().oldRequests(),
                request.conventions().indexDefaults());
    }
}
