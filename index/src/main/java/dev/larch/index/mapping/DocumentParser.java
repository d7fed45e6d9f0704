package dev.larch.index.mapping;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.index.mapping.field.DateFieldType;
import dev.larch.index.mapping.field.LongEncodedFieldType;
import dev.larch.index.mapping.field.MetaFields;
import dev.larch.index.source.SourceFilter;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.apache.lucene.document.StoredField;
import org.apache.lucene.index.IndexableField;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;

/** Turns sources into Lucene documents under one mapping. Thread-safe. */
final class DocumentParser {
    private final Mapping mapping;
    private final long maxNestedObjects;
    private final Consumer<JsonObject> queryCheck;

    DocumentParser(Mapping mapping, Consumer<JsonObject> queryCheck) {
        this.queryCheck = queryCheck;
        this.mapping = mapping;
        this.maxNestedObjects =
                MappingSettings.NESTED_OBJECTS_LIMIT.get(mapping.index().settings());
    }

    ParsedDocument parse(String typeName, String id, @Nullable String routing, byte[] source, int offset, int length) {
        TypeMapping known = mapping.type(typeName);
        TypeMapping type = known == null ? newType(typeName) : known;
        if (type.name().equals(TypeMapping.TEMPLATE_TYPE)) {
            throw LarchException.illegalArgument("It is forbidden to index into the default mapping [_default_]");
        }
        DocumentBuilder document = new DocumentBuilder(
                id, routing, maxNestedObjects, () -> JsonText.parse(source, offset, length), queryCheck);
        DynamicFields added;
        try (JsonParser json = JsonText.parser(source, offset, length)) {
            added = new SourceWalker(mapping, type, json, document).walk();
        } catch (JacksonException failure) {
            throw ErrorCode.MAPPER_PARSING.error("failed to parse", JsonText.malformed(failure));
        }
        if (!mapping.isSingleType()) {
            document.add(MetaFields.termWithDocValues(MetaFields.TYPE, type.name()));
        }
        if (type.sizeEnabled()) {
            index(MetaFields.SIZE, length, document);
        }
        JsonObject update = added == null ? null : added.toUpdate();
        return new ParsedDocument(
                document.finish(),
                update == null && known == null ? JsonObject.EMPTY : update,
                filter(type, source, offset, length));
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
