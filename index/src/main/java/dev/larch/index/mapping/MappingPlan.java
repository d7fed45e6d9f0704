package dev.larch.index.mapping;

import dev.larch.common.json.JsonObject;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * The fields that a series of documents add to a mapping, gathered for one update. Each document is read as if the
 * fields of those before it were mapped, so the outcome is that of one update for each, without a new mapping for
 * each. For one thread.
 */
public final class MappingPlan {
    private final Mapping mapping;
    private final DocumentParser parser;
    private final Map<String, DynamicFields> byType = new LinkedHashMap<>();

    /** Names that a document had, but left unmapped. It would be read differently once they are mapped. */
    private final Set<String> passedOver = new HashSet<>();

    private long fieldCount;

    /** What became of a document. */
    public enum Outcome {
        ADDS_FIELDS,
        ADDS_NOTHING,
        /** It has to wait until the plan so far has been carried out, and so have all after it. */
        MUST_WAIT
    }

    MappingPlan(Mapping mapping, DocumentParser parser) {
        this.mapping = mapping;
        this.parser = parser;
        this.fieldCount = mapping.declaredFieldCount();
    }

    /** Throws what parsing the document would throw by then, in which case it adds nothing. */
    public Outcome add(String type, String id, @Nullable String routing, BytesRef source) {
        if (!byType.isEmpty()
                && !byType.containsKey(type)
                && !(isMapped(type) && byType.keySet().stream().allMatch(this::isMapped))) {
            return Outcome.MUST_WAIT;
        }
        DynamicFields earlier = byType.get(type);
        if (earlier == null) {
            earlier = new DynamicFields(mapping, parser.typeOf(type));
        }
        DynamicFields added = earlier.forNextDocument(fieldCount);
        try {
            parser.draft(added, id, routing, source);
        } catch (RuntimeException failure) {
            if (dependsOnOtherType(type, added)) {
                return Outcome.MUST_WAIT;
            }
            throw failure;
        }
        if (dependsOnOtherType(type, added) || added.paths().stream().anyMatch(passedOver::contains)) {
            return Outcome.MUST_WAIT;
        }
        passedOver.addAll(added.passedOver());
        fieldCount = added.count();
        earlier.absorb(added);
        byType.put(type, earlier);
        return added.paths().isEmpty() ? Outcome.ADDS_NOTHING : Outcome.ADDS_FIELDS;
    }

    private boolean isMapped(String type) {
        return mapping.type(type) != null;
    }

    /** A type that meets a name second takes its definition from the mapping. */
    private boolean dependsOnOtherType(String type, DynamicFields added) {
        return byType.size() > (byType.containsKey(type) ? 1 : 0)
                && byType.entrySet().stream()
                        .filter(other -> !other.getKey().equals(type))
                        .anyMatch(other -> added.attempted().stream()
                                .anyMatch(other.getValue().paths()::contains));
    }

    /** By type, for {@link IndexSchema#mergeDynamic}. */
    public Map<String, JsonObject> updates() {
        Map<String, JsonObject> updates = new LinkedHashMap<>();
        byType.forEach((type, fields) -> {
            JsonObject update = fields.toUpdate();
            if (update != null || !isMapped(type)) {
                updates.put(type, update == null ? JsonObject.EMPTY : update);
            }
        });
        return updates;
    }
}
