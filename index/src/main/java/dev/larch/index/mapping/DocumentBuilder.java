package dev.larch.index.mapping;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.index.cost.DocumentCost;
import dev.larch.index.cost.WorkBudget;
import dev.larch.index.mapping.field.FieldSink;
import dev.larch.index.mapping.field.MetaFields;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.lucene.document.StoredField;
import org.apache.lucene.index.IndexableField;
import org.jspecify.annotations.Nullable;

/** Collects the Lucene documents of one source: its root, and one for each nested object. */
final class DocumentBuilder implements FieldSink {
    private static final int TYPICAL_FIELDS = 16;

    /** Its list of fields, its path and its id. */
    private static final int BYTES_PER_NESTED_OBJECT = 400;

    private final String id;
    private final @Nullable String routing;
    private final long maxNestedObjects;
    private final List<List<IndexableField>> finished = new ArrayList<>(1);
    private final Level root = new Level("", null);
    private final Supplier<Json> sourceReader;
    private final Consumer<JsonObject> queryCheck;
    private final FieldCosts costs;
    private @Nullable Json source;
    private Level current = root;
    private long nestedObjects;

    /** One Lucene document that is still open. */
    static final class Level {
        private final String path;
        private final @Nullable Level parent;
        private final List<IndexableField> fields = new ArrayList<>(TYPICAL_FIELDS);
        private @Nullable Set<String> claimed;

        private Level(String path, @Nullable Level parent) {
            this.path = path;
            this.parent = parent;
        }

        private boolean claim(String name) {
            if (claimed == null) {
                claimed = new HashSet<>();
            }
            return claimed.add(name);
        }
    }

    DocumentBuilder(
            String id,
            @Nullable String routing,
            long maxNestedObjects,
            Supplier<Json> sourceReader,
            Consumer<JsonObject> queryCheck,
            FieldCosts costs) {
        this.costs = costs;
        this.sourceReader = sourceReader;
        this.queryCheck = queryCheck;
        this.id = id;
        this.routing = routing;
        this.maxNestedObjects = maxNestedObjects;
    }

    /** For values that do not come from a source. */
    static DocumentBuilder withoutSource(String id) {
        return new DocumentBuilder(
                id, null, 0, () -> JsonObject.EMPTY, _ -> {}, new FieldCosts(null, WorkBudget.beginText()));
    }

    void beginNested(ObjectMapping object) {
        budget().hold(BYTES_PER_NESTED_OBJECT);
        if (++nestedObjects > maxNestedObjects && budget().isLimited()) {
            throw ErrorCode.MAPPER_PARSING.error(
                    "The number of nested documents has exceeded the allowed limit of [" + maxNestedObjects
                            + "]. This limit can be set by changing the [index.mapping.nested_objects.limit] index level setting.");
        }
        current = new Level(object.path(), current);
    }

    /** A nested object ends before its parent does, which gives the order that Lucene's joins need. */
    void endNested(ObjectMapping object, Mapping mapping) {
        Level nested = current;
        current = Objects.requireNonNull(nested.parent);
        if (object.isIncludedInParent()) {
            nested.fields.forEach(costs::add);
            current.fields.addAll(nested.fields);
        }
        if (object.isIncludedInRoot() && !reachesRootThroughParents(object, mapping)) {
            nested.fields.forEach(costs::add);
            root.fields.addAll(nested.fields);
        }
        nested.fields.add(MetaFields.termWithDocValues(MetaFields.NESTED_PATH, nested.path));
        finished.add(nested.fields);
    }

    private static boolean reachesRootThroughParents(ObjectMapping object, Mapping mapping) {
        ObjectMapping parent = mapping.nestedParent(object.path());
        return object.isIncludedInParent()
                && (parent == null || parent.isIncludedInRoot() || reachesRootThroughParents(parent, mapping));
    }

    /** Sends fields to the open document that holds a path, until {@link #returnTo} is given the result. */
    Level moveToHolderOf(String path) {
        Level before = current;
        while (current.parent != null && !path.startsWith(current.path + ".")) {
            current = current.parent;
        }
        return before;
    }

    void returnTo(Level level) {
        current = level;
    }

    List<List<IndexableField>> finish() {
        finished.add(root.fields);
        return finished;
    }

    @Override
    public void add(IndexableField field) {
        costs.add(field);
        current.fields.add(field);
    }

    @Override
    public WorkBudget budget() {
        return costs.budget();
    }

    @Override
    public void expectTerms(String field, int length) {
        costs.expectTerms(field, length, 1);
    }

    DocumentCost cost() {
        return costs.total();
    }

    @Override
    public void markPresent(String field) {
        add(MetaFields.term(MetaFields.FIELD_NAMES, field));
    }

    @Override
    public void markIgnored(String field) {
        if (root.claim(MetaFields.IGNORED + "." + field)) {
            root.fields.add(MetaFields.term(MetaFields.IGNORED, field));
            root.fields.add(new StoredField(MetaFields.IGNORED, field));
        }
    }

    @Override
    public boolean claim(String name) {
        return current.claim(name);
    }

    @Override
    public String id() {
        return id;
    }

    @Override
    public @Nullable String routing() {
        return routing;
    }

    @Override
    public List<Json> sourceValues(String path) {
        if (source == null) {
            source = sourceReader.get();
        }
        return SourcePaths.valuesAt(source, path);
    }

    @Override
    public void checkQuery(JsonObject query) {
        // The check depends on settings, which may have changed since the document was logged.
        if (budget().isLimited()) {
            queryCheck.accept(query);
        }
    }
}
