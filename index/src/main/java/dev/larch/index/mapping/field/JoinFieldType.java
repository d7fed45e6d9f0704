package dev.larch.index.mapping.field;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.index.mapping.option.Option;
import dev.larch.index.mapping.value.ValueKind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.lucene.search.FieldExistsQuery;
import org.apache.lucene.search.Query;
import org.jspecify.annotations.Nullable;

/**
 * The type {@code join}: parents and children within one index. The field holds a document's relation name. For each
 * parent relation, {@link #keyField} holds the parent's id, in the parent and in each of its children.
 */
public final class JoinFieldType extends TermBasedFieldType {
    static final Option<JsonObject> RELATIONS = Option.of("relations", JsonObject.EMPTY, JoinFieldType::normalize)
            .updatable()
            .alwaysPrinted();
    static final Option<Boolean> EAGER_ORDINALS =
            Option.bool("eager_global_ordinals", true).updatable().alwaysPrinted();
    static final List<Option<?>> OPTIONS = List.of(EAGER_ORDINALS, RELATIONS, FieldOptions.META);

    private final Map<String, String> parentOfChild = new HashMap<>();
    private final Map<String, List<String>> childrenOfParent = new HashMap<>();
    private final List<FieldType> keyFields = new ArrayList<>();

    JoinFieldType(FieldDefinition definition) {
        super(definition);
        options().get(RELATIONS).forEach((parent, given) -> {
            List<String> children = given.asStrings("relations");
            childrenOfParent.put(parent, children);
            keyFields.add(MetaFieldTypes.joinKey(keyField(parent), "parent", definition.index()));
            for (String child : children) {
                if (parentOfChild.put(child, parent) != null) {
                    throw LarchException.illegalArgument("invalid definition for join field [" + name() + "]:\n[["
                            + child + "] cannot have multiple parents]");
                }
            }
        });
    }

    private static JsonObject normalize(Json json) {
        JsonObject.Builder relations = JsonObject.builder();
        json.asObject("relations").forEach((parent, given) -> {
            List<String> children =
                    given.asStrings("relations").stream().distinct().toList();
            relations.put(parent, children.size() == 1 ? children.getFirst() : children);
        });
        return relations.build();
    }

    /** The field, of terms and sorted-set doc values, that joins a parent relation to its children. */
    public String keyField(String parentRelation) {
        return name() + "#" + parentRelation;
    }

    public @Nullable String parentOf(String childRelation) {
        return parentOfChild.get(childRelation);
    }

    /** Empty if the relation is no parent. */
    public List<String> childrenOf(String parentRelation) {
        return childrenOfParent.getOrDefault(parentRelation, List.of());
    }

    @Override
    public List<FieldType> helperFields() {
        return Collections.unmodifiableList(keyFields);
    }

    @Override
    public void checkUpdate(FieldType update) {
        JoinFieldType next = (JoinFieldType) update;
        List<String> conflicts = new ArrayList<>();
        childrenOfParent.forEach((parent, children) -> {
            if (!next.childrenOfParent.containsKey(parent)) {
                conflicts.add("cannot remove parent [" + parent + "] in join field [" + name() + "]");
            } else {
                children.stream()
                        .filter(child -> !parent.equals(next.parentOf(child)))
                        .forEach(child ->
                                conflicts.add("cannot remove child [" + child + "] in join field [" + name() + "]"));
            }
        });
        for (String parent : next.childrenOfParent.keySet()) {
            if (!childrenOfParent.containsKey(parent) && parentOfChild.containsKey(parent)) {
                conflicts.add("cannot create parent [" + parent + "] from an existing child");
            }
        }
        for (String child : next.parentOfChild.keySet()) {
            if (!parentOfChild.containsKey(child) && childrenOfParent.containsKey(child)) {
                conflicts.add("cannot create child [" + child + "] from an existing parent");
            }
        }
        if (!conflicts.isEmpty()) {
            throw LarchException.illegalArgument("invalid update for join field [" + name() + "]:\n" + conflicts);
        }
    }

    @Override
    public void index(SourceValue value, FieldSink sink) {
        JsonFields fields = (value.json() instanceof JsonObject object ? object : JsonObject.of("name", value.text()))
                .fields(name());
        String relation = fields.string("name", "");
        String parentId = fields.string("parent");
        fields.finish(key ->
                LarchException.illegalArgument("unknown field name [" + key + "] in join field [" + name() + "]"));
        String parent = parentOf(relation);
        if (parent == null && !childrenOfParent.containsKey(relation)) {
            throw LarchException.illegalArgument("unknown join name [" + relation + "] for field [" + name() + "]");
        }
        if (!sink.claim(name())) {
            throw LarchException.illegalArgument("join field [" + name() + "] takes one value for each document");
        }
        if (parent != null) {
            if (parentId == null || sink.routing() == null) {
                throw LarchException.illegalArgument("[" + (parentId == null ? "parent" : "routing")
                        + "] is missing for join field [" + name() + "]");
            }
            sink.add(MetaFields.termWithDocValues(keyField(parent), parentId));
        }
        if (childrenOfParent.containsKey(relation)) {
            sink.add(MetaFields.termWithDocValues(keyField(relation), sink.id()));
        }
        sink.add(MetaFields.termWithDocValues(name(), relation));
    }

    @Override
    public boolean isAggregatable() {
        return true;
    }

    @Override
    public Query existsQuery() {
        return new FieldExistsQuery(name());
    }

    @Override
    public ValueKind valueKind() {
        return ValueKind.BYTES;
    }

    @Override
    public Object valueFromSource(Json value, @Nullable String format) {
        refuseFormat(format);
        return value;
    }
}
