package dev.larch.search.fetch;

import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Wildcards;
import dev.larch.index.mapping.field.MetaFields;
import dev.larch.index.shard.documents.StoredDocument;
import dev.larch.index.shard.documents.StoredDocuments;
import dev.larch.index.shard.entry.DocumentExtras;
import dev.larch.search.hits.FetchRequest;
import dev.larch.search.query.QueryContext;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes the members of a hit that start with an underscore, beyond its index, type and id. */
final class HitMetadata {
    private static final List<String> STORED =
            List.of(MetaFields.IGNORED, MetaFields.PARENT, MetaFields.TIMESTAMP, MetaFields.SIZE);

    private final FetchRequest request;
    private final QueryContext context;
    private final StoredDocuments documents;
    private final boolean expires;

    HitMetadata(FetchRequest request, QueryContext context, StoredDocuments documents) {
        this.request = request;
        this.context = context;
        this.documents = documents;
        this.expires = context.field(MetaFields.EXPIRY) != null;
    }

    /** Whether a stored field shows here, and so not under {@code fields}. */
    static boolean showsField(String name) {
        return MetaFields.isReserved(name) || STORED.contains(name);
    }

    static List<String> storedNames() {
        return STORED;
    }

    JsonObject of(int rootDoc, @Nullable NestedPosition nested, @Nullable StoredDocument stored) {
        boolean bare =
                stored == null || (stored.routing() == null && stored.fields().isEmpty());
        if (bare
                && nested == null
                && !request.version()
                && !request.sequenceNumber()
                && !request.explain()
                && !expires) {
            return JsonObject.EMPTY;
        }
        JsonObject.Builder metadata =
                JsonObject.builder().putIfPresent("_nested", nested == null ? null : nested.toJson());
        if (request.version()) {
            metadata.put("_version", documents.version(rootDoc));
        }
        if (request.sequenceNumber()) {
            metadata.put("_seq_no", documents.seqNo(rootDoc)).put("_primary_term", documents.primaryTerm(rootDoc));
        }
        if (stored != null && nested == null) {
            metadata.putIfPresent(MetaFields.ROUTING, stored.routing());
            STORED.forEach(name -> metadata.putIfPresent(name, storedValue(name, stored)));
            long expiry = expires ? documents.expiresAt(rootDoc) : DocumentExtras.NEVER;
            if (expiry != DocumentExtras.NEVER) {
                metadata.put(MetaFields.EXPIRY, expiry - context.nowMillis());
                context.markUncacheable();
            }
        }
        return metadata.build();
    }

    private @Nullable Object storedValue(String name, StoredDocument stored) {
        List<Object> values = stored.fields().get(name);
        if (values == null || context.field(name) == null) {
            return null;
        }
        List<Object> shown = values.stream()
                .map(value -> value instanceof byte[] bytes ? new String(bytes, StandardCharsets.UTF_8) : value)
                .toList();
        return switch (name) {
            case MetaFields.IGNORED -> shown;
            case MetaFields.SIZE -> Wildcards.matchesAny(request.storedFields(), name) ? shown.getFirst() : null;
            default -> shown.getFirst();
        };
    }
}
