package dev.larch.index.mapping;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.index.cost.SourceTrees;
import dev.larch.index.cost.WorkBudget;
import dev.larch.index.mapping.field.DateFieldType;
import dev.larch.index.mapping.field.LongEncodedFieldType;
import dev.larch.index.mapping.field.MetaFields;
import dev.larch.index.source.SourceFilter;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.apache.lucene.document.StoredField;
import org.apache.lucene.index.IndexableField;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;

/** Turns sources into Lucene documents under one mapping. Thread-safe. */
final class DocumentParser {
    /** The strings that are read from a source, and its copy among the stored fields. */
    private static final int COPIES_OF_SOURCE = 2;

    private final Mapping mapping;
    private final long maxNestedObjects;
    private final long maxSteps;
    private final Consumer<JsonObject> queryCheck;

    DocumentParser(Mapping mapping, Consumer<JsonObject> queryCheck) {
        this.queryCheck = queryCheck;
        this.mapping = mapping;
        this.maxSteps = WorkBudget.STEPS.get(mapping.index().settings());
        this.maxNestedObjects =
                MappingSettings.NESTED_OBJECTS_LIMIT.get(mapping.index().settings());
    }

    long maxSteps() {
        return maxSteps;
    }

    /** Works within the thread's open budget, or else within that of a request. */
    ParsedDocument parse(String typeName, String id, @Nullable String routing, byte[] source, int offset, int length) {
        if (WorkBudget.entered() == null) {
            try (WorkBudget _ = WorkBudget.forRequest(maxSteps).allowFor(length)) {
                return parse(typeName, id, routing, source, offset, length);
            }
        }
        TypeMapping type = typeOf(typeName);
        BytesRef bytes = new BytesRef(source, offset, length);
        DocumentBuilder document = builder(id, routing, bytes);
        DynamicFields added = walk(type, bytes, document, null);
        if (!mapping.isSingleType()) {
            document.add(MetaFields.termWithDocValues(MetaFields.TYPE, type.name()));
        }
        if (type.sizeEnabled()) {
            index(MetaFields.SIZE, length, document);
        }
        JsonObject update = added == null ? null : added.toUpdate();
        return new ParsedDocument(
                document.finish(),
                update == null && mapping.type(typeName) == null ? JsonObject.EMPTY : update,
                filter(type, source, offset, length),
                document.cost());
    }

    /** Parses a document only for the fields that it adds. */
    void draft(DynamicFields added, String id, @Nullable String routing, BytesRef source) {
        walk(added.type(), source, builder(id, routing, source), added);
    }

    TypeMapping typeOf(String name) {
        TypeMapping known = mapping.type(name);
        TypeMapping type = known == null ? newType(name) : known;
        if (type.name().equals(TypeMapping.TEMPLATE_TYPE)) {
            throw LarchException.illegalArgument("It is forbidden to index into the default mapping [_default_]");
        }
        return type;
    }

    private DocumentBuilder builder(String id, @Nullable String routing, BytesRef source) {
        FieldCosts costs = new FieldCosts(mapping, WorkBudget.current());
        costs.budget().hold((long) source.length * COPIES_OF_SOURCE);
        return new DocumentBuilder(id, routing, maxNestedObjects, () -> tree(source), queryCheck, costs);
    }

    private static Json tree(BytesRef source) {
        try (JsonParser json = JsonText.parser(source.bytes, source.offset, source.length)) {
            json.nextToken();
            return SourceTrees.read(json);
        } catch (JacksonException failure) {
            throw JsonText.malformed(failure);
        }
    }

    private @Nullable DynamicFields walk(
            TypeMapping type, BytesRef source, DocumentBuilder document, @Nullable DynamicFields added) {
        try (JsonParser json = JsonText.parser(source.bytes, source.offset, source.length)) {
            DynamicFields found = new SourceWalker(mapping, type, json, document, added).walk();
            document.budget().throwIfRefused();
            return found;
        } catch (JacksonException failure) {
            throw ErrorCode.MAPPER_PARSING.error("failed to parse", JsonText.malformed(failure));
        } catch (StackOverflowError _) {
            throw document.budget().stackOverflowed();
        }
    }

    private TypeMapping newType(String name) {
        if (!MappingSettings.DYNAMIC_TYPES.get(mapping.index().settings())) {
            throw ErrorCode.TYPE_MISSING.error(
                    "type[[" + name + ", trying to auto create mapping, but dynamic mapping is disabled]] missing");
        }
        return MappingUpdates.newType(mapping, name, JsonObject.EMPTY);
    }

    private static byte @Nullable [] filter(TypeMapping type, byte[] source, int offset, int length) {
        if (type.sourceIncludes().isEmpty() && type.sourceExcludes().isEmpty()) {
            return null;
        }
        return new SourceFilter(true, type.sourceIncludes(), type.sourceExcludes())
                .apply(Arrays.copyOfRange(source, offset, offset + length));
    }

    List<IndexableField> requestFields(String typeName, String id, long timestampMillis, @Nullable String parentId) {
        TypeMapping type = mapping.type(typeName);
        if (type == null || (mapping.isSingleType() && !type.timestampEnabled())) {
            return List.of();
        }
        DocumentBuilder document = DocumentBuilder.withoutSource(id);
        if (type.timestampEnabled() && mapping.field(MetaFields.TIMESTAMP) instanceof DateFieldType timestamp) {
            timestamp.indexRaw(timestampMillis, document);
        }
        String parentType = type.parentType();
        if (parentType != null && parentId != null) {
            document.add(MetaFields.termWithDocValues(MetaFields.parentKeyField(parentType), parentId));
            document.add(MetaFields.termWithDocValues(MetaFields.PARENT, parentId));
            document.add(new StoredField(MetaFields.PARENT, parentId));
        }
        // Any type may become a parent later, so every document is ready to be joined.
        if (!mapping.isSingleType()) {
            document.add(MetaFields.termWithDocValues(MetaFields.parentKeyField(type.name()), id));
        }
        return document.finish().getLast();
    }

    private void index(String name, long value, DocumentBuilder document) {
        if (mapping.field(name) instanceof LongEncodedFieldType field) {
            field.indexRaw(value, document);
        }
    }
}
