package dev.larch.index.mapping;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.index.mapping.field.FieldSink;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.index.mapping.field.SourceValue;
import java.time.DateTimeException;
import java.util.List;

/** Gives a value to a field and its multi-fields, and turns their refusals into mapping errors. */
final class FieldIndexer {
    private static final int MAX_PREVIEW = 256;

    private FieldIndexer() {}

    /** Returns false if the value was malformed and left out. */
    static boolean index(FieldType field, SourceValue value, FieldSink document) {
        boolean indexed = true;
        try {
            if (value.isNull()) {
                field.indexNull(document);
            } else {
                field.index(value, document);
            }
        } catch (LarchException | IllegalArgumentException | DateTimeException | ArithmeticException failure) {
            document.budget().throwIfRefused();
            if (!field.ignoresMalformed()) {
                throw malformed(field, value, document.id(), failure);
            }
            document.markIgnored(field.name());
            indexed = false;
        }
        List<FieldType> multiFields = field.definition().multiFields();
        for (int index = 0; index < multiFields.size(); index++) {
            FieldType multiField = multiFields.get(index);
            field.valuesForMultiField(value, multiField).forEach(part -> index(multiField, part, document));
        }
        return indexed;
    }

    private static LarchException malformed(FieldType field, SourceValue value, String id, RuntimeException cause) {
        String preview = String.valueOf(value.json().toJava());
        boolean root =
                cause instanceof LarchException error && (error.is(ErrorCode.PARSE) || error.is(ErrorCode.PARSING));
        LarchException failure = ErrorCode.MAPPER_PARSING.error(
                "failed to parse field [" + field.name() + "] of type [" + field.typeName() + "] in document with id '"
                        + id + "'. Preview of field's value: '"
                        + (preview.length() > MAX_PREVIEW ? preview.substring(0, MAX_PREVIEW) + "..." : preview) + "'",
                cause);
        return root ? failure.withRootCauses(List.of(LarchException.from(cause))) : failure;
    }
}
