package dev.larch.index.mapping;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonText;
import dev.larch.index.cost.SourceTrees;
import dev.larch.index.mapping.field.AllFieldType;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.index.mapping.field.MetaFieldTypes;
import dev.larch.index.mapping.field.MetaFields;
import dev.larch.index.mapping.field.SourceValue;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

/** Walks the JSON of one source beside the mapping, in a single pass, and hands each value to its field. */
final class SourceWalker {
    private final Mapping mapping;
    private final TypeMapping type;
    private JsonParser json;
    private final DocumentBuilder document;
    private final SourceValue cursor = new SourceValue();
    private final AllFieldType.@Nullable Text all;
    private @Nullable DynamicFields added;

    /** An object, with what it inherits from those around it. */
    private record Scope(ObjectMapping object, Dynamic dynamic, boolean inAll) {
        Scope enter(ObjectMapping child) {
            ObjectMapping.Traits traits = child.traits();
            return new Scope(
                    child,
                    traits.dynamic() == null ? dynamic : traits.dynamic(),
                    traits.includeInAll() == null ? inAll : traits.includeInAll());
        }
    }

    /** {@code added} takes the new fields; if it is null, one is made when there are any. */
    SourceWalker(
            Mapping mapping,
            TypeMapping type,
            JsonParser json,
            DocumentBuilder document,
            @Nullable DynamicFields added) {
        this.added = added;
        this.mapping = mapping;
        this.type = type;
        this.json = json;
        this.document = document;
        this.all = type.allEnabled() && mapping.field(MetaFields.ALL) instanceof AllFieldType field
                ? field.newText()
                : null;
    }

    /** Returns what the mapping lacks, if anything. */
    @Nullable
    DynamicFields walk() {
        JsonToken first = json.nextToken();
        if (first != JsonToken.START_OBJECT) {
            throw ErrorCode.MAPPER_PARSING.error(
                    first == null
                            ? "failed to parse, document is empty"
                            : "Malformed content, must start with an object");
        }
        if (type.root().isEnabled()) {
            members(rootScope());
        } else {
            json.skipChildren();
        }
        if (json.nextToken() != null) {
            throw ErrorCode.MAPPER_PARSING.error(
                    "failed to parse",
                    LarchException.illegalArgument(
                            "Malformed content, found extra data after parsing: " + json.currentToken()));
        }
        if (all != null) {
            all.addTo(document);
        }
        return added;
    }

    private Scope rootScope() {
        return new Scope(type.root(), Dynamic.TRUE, true).enter(type.root());
    }

    private void members(Scope scope) {
        for (String name = json.nextName(); name != null; name = json.nextName()) {
            json.nextToken();
            member(scope, name);
        }
    }

    private void member(Scope scope, String name) {
        FieldType field = fieldOf(scope, name);
        if (field != null) {
            field(scope, field);
            return;
        }
        ObjectMapping object = objectOf(scope, name);
        if (object != null) {
            object(scope, object);
        } else if (name.indexOf('.') >= 0) {
            String dotted = ObjectReader.withoutTrailingDots(name);
            Scope holder = holderOf(scope, dotted, false);
            if (holder == null) {
                json.skipChildren();
            } else {
                member(holder, MappingPrinter.simpleName(dotted));
            }
        } else {
            unmapped(scope, name);
        }
    }

    private @Nullable FieldType fieldOf(Scope scope, String name) {
        FieldType field = scope.object().fields().get(name);
        return field != null || added == null
                ? field
                : added.field(scope.object().pathOf(name));
    }

    private @Nullable ObjectMapping objectOf(Scope scope, String name) {
        ObjectMapping object = scope.object().objects().get(name);
        return object != null || added == null
                ? object
                : added.object(scope.object().pathOf(name));
    }

    /** The object that holds the last step of a dotted name, made if need be; null if its content is not indexed. */
    private @Nullable Scope holderOf(Scope start, String dotted, boolean throughNested) {
        checkName(dotted);
        String[] steps = dotted.split("\\.", -1);
        Scope scope = start;
        for (String step : Arrays.asList(steps).subList(0, steps.length - 1)) {
            ObjectMapping object = objectOf(scope, step);
            FieldType field = fieldOf(scope, step);
            if (field == null && object == null && admits(scope, step)) {
                dynamicFields().addObject(scope.object(), step);
                object = objectOf(scope, step);
                field = fieldOf(scope, step);
            }
            if (field != null) {
                throw ErrorCode.MAPPER_PARSING.error(
                        "Could not dynamically add mapping for field [" + dotted + "]. Existing mapping for ["
                                + field.name() + "] must be of type object but found [" + field.typeName() + "].");
            }
            if (object == null || !object.isEnabled()) {
                return null;
            }
            if (object.isNested() && !throughNested) {
                throw ErrorCode.MAPPER_PARSING.error("Cannot add a value for field [" + dotted
                        + "] since one of the intermediate objects is mapped as a nested object: [" + object.path()
                        + "]");
            }
            scope = scope.enter(object);
        }
        return scope;
    }

    private void object(Scope scope, ObjectMapping object) {
        JsonToken token = json.currentToken();
        if (!object.isEnabled()) {
            json.skipChildren();
        } else if (token == JsonToken.START_ARRAY) {
            while (json.nextToken() != JsonToken.END_ARRAY) {
                object(scope, object);
            }
        } else if (object.isAttachment() && token != JsonToken.VALUE_NULL) {
            attachment(scope.enter(object));
        } else if (token == JsonToken.START_OBJECT && object.isNested()) {
            document.beginNested(object);
            members(scope.enter(object));
            document.endNested(object, mapping);
        } else if (token == JsonToken.START_OBJECT) {
            members(scope.enter(object));
        } else if (token != JsonToken.VALUE_NULL) {
            throw ErrorCode.MAPPER_PARSING.error("object mapping for [" + object.path() + "] tried to parse field ["
                    + MappingPrinter.simpleName(object.path()) + "] as object, but found a concrete value");
        }
    }

    /** Walks what is extracted from the file as if the source held it. */
    private void attachment(Scope scope) {
        String path = scope.object().path();
        byte[] extracted;
        try {
            extracted = JsonText.bytes(Attachments.extract(
                    path, SourceTrees.read(json), mapping.index().settings()));
        } catch (LarchException | IllegalArgumentException failure) {
            throw ErrorCode.MAPPER_PARSING.error("failed to parse field [" + path + "] of type [attachment]", failure);
        }
        JsonParser source = json;
        try (JsonParser inner = JsonText.parser(extracted, 0, extracted.length)) {
            json = inner;
            json.nextToken();
            members(new Scope(scope.object(), Dynamic.FALSE, scope.inAll()));
        } finally {
            json = source;
        }
    }

    private void field(Scope scope, FieldType field) {
        if (json.currentToken() != JsonToken.START_ARRAY) {
            value(scope, field, cursor.at(json));
        } else if (field.takesArrays()) {
            for (Json part : field.splitValues(SourceTrees.read(json))) {
                value(scope, field, SourceValue.of(part));
            }
        } else {
            while (json.nextToken() != JsonToken.END_ARRAY) {
                field(scope, field);
            }
        }
    }

    private void value(Scope scope, FieldType field, SourceValue value) {
        if (value.token() == JsonToken.START_OBJECT) {
            value.json();
        }
        boolean indexed = FieldIndexer.index(field, value, document);
        if (all != null
                && indexed
                && Objects.requireNonNullElse(field.includeInAll(), scope.inAll() && field.isSearchable())) {
            all.append(field, value, document);
        }
        List<String> copyTo = field.definition().copyTo();
        for (int index = 0; index < copyTo.size(); index++) {
            copy(copyTo.get(index), value);
        }
    }

    private void copy(String path, SourceValue value) {
        Scope holder = holderOf(rootScope(), path, true);
        if (holder == null) {
            return;
        }
        String name = MappingPrinter.simpleName(path);
        if (fieldOf(holder, name) == null && value.token().isScalarValue() && !value.isNull() && admits(holder, name)) {
            dynamicFields().addField(holder.object(), name, value);
        }
        FieldType target = fieldOf(holder, name);
        if (target != null) {
            DocumentBuilder.Level before = document.moveToHolderOf(path);
            FieldIndexer.index(target, value, document);
            document.returnTo(before);
        } else {
            passOver(holder, name);
        }
    }

    private void unmapped(Scope scope, String name) {
        JsonToken token = json.currentToken();
        if (!admits(scope, name)) {
            json.skipChildren();
        } else if (token == JsonToken.START_ARRAY) {
            unmappedArray(scope, name);
        } else if (token != JsonToken.VALUE_NULL) {
            boolean mapped = token == JsonToken.START_OBJECT
                    ? dynamicFields().addObject(scope.object(), name)
                    : dynamicFields().addField(scope.object(), name, cursor.at(json));
            if (mapped) {
                member(scope, name);
            } else {
                passOver(scope, name);
                document.markIgnored(scope.object().pathOf(name));
                json.skipChildren();
            }
        } else {
            passOver(scope, name);
        }
    }

    private void passOver(Scope scope, String name) {
        if (added != null) {
            added.passOver(scope.object().pathOf(name));
        }
    }

    private void unmappedArray(Scope scope, String name) {
        if (dynamicFields().addArrayField(scope.object(), name)) {
            member(scope, name);
            return;
        }
        while (json.nextToken() != JsonToken.END_ARRAY) {
            member(scope, name);
        }
    }

    /** Whether an object takes a member that its mapping does not have. */
    private boolean admits(Scope scope, String name) {
        String path = scope.object().path();
        if (path.isEmpty() && mapping.isMetaField(name)) {
            throw MetaFieldTypes.notWritable(name);
        }
        if (scope.dynamic() == Dynamic.STRICT) {
            throw ErrorCode.STRICT_DYNAMIC_MAPPING.error("mapping set to strict, dynamic introduction of [" + name
                    + "] within [" + (path.isEmpty() ? type.name() : path) + "] is not allowed");
        }
        if (scope.dynamic() == Dynamic.TRUE) {
            checkName(name);
        }
        return scope.dynamic() == Dynamic.TRUE;
    }

    private static void checkName(String name) {
        try {
            ObjectReader.checkName(name);
        } catch (LarchException failure) {
            throw ErrorCode.MAPPER_PARSING.error("failed to parse", failure);
        }
    }

    private DynamicFields dynamicFields() {
        if (added == null) {
            added = new DynamicFields(mapping, type);
        }
        return added;
    }
}
