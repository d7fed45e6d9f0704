package dev.larch.server.api.documents;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.index.shard.entry.WriteCondition;
import dev.larch.index.source.SourceFilter;
import dev.larch.node.documents.read.DocumentParts;
import dev.larch.node.documents.write.UpdateSpec;
import dev.larch.node.documents.write.WriteRequest;
import dev.larch.script.ScriptSource;
import dev.larch.server.rest.Conventions;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the body of an update, alone or in a bulk request. */
final class UpdateBodies {
    private UpdateBodies() {}

    /** Takes what the body does not say from the request, which has no update in its details yet. */
    static WriteRequest read(
            JsonObject body,
            WriteRequest request,
            int retryOnConflict,
            @Nullable DocumentParts returned,
            Conventions conventions) {
        JsonFields fields = conventions.updateBody().apply(body).fields("UpdateRequest");
        Json script = fields.get("script");
        Json source = fields.get("_source");
        Json named = conventions.oldRequests() ? fields.get("fields") : null;
        UpdateSpec spec = new UpdateSpec(
                fields.object("doc"),
                script == null ? null : ScriptSource.parse(script),
                fields.object("upsert"),
                fields.bool("doc_as_upsert", false),
                fields.bool("scripted_upsert", false),
                fields.bool("detect_noop", true),
                retryOnConflict,
                source == null && named == null
                        ? returned
                        : returned(
                                source == null ? null : SourceFilter.parse(source),
                                named == null ? null : named.asStrings("fields")));
        WriteCondition given = request.condition();
        WriteCondition condition = new WriteCondition(
                given.versionType(),
                given.version(),
                fields.longValue("if_seq_no", given.ifSeqNo()),
                fields.longValue("if_primary_term", given.ifPrimaryTerm()));
        fields.finish();
        return request.withCondition(condition).withDetails(request.details().withUpdate(spec));
    }

    static @Nullable DocumentParts returned(@Nullable SourceFilter source, @Nullable List<String> fields) {
        boolean nothing = (source == null || !source.enabled()) && (fields == null || fields.isEmpty());
        return nothing ? null : DocumentParts.of(source, fields, true);
    }
}
