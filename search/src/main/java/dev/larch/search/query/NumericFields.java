package dev.larch.search.query;

import dev.larch.common.error.LarchException;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.index.mapping.value.ValueKind;

/** Tells numeric fields from others, for the queries that compute with their values. */
public final class NumericFields {
    private NumericFields() {}

    public static boolean isNumeric(FieldType field) {
        return field.valueKind() == ValueKind.LONG || field.valueKind() == ValueKind.DOUBLE;
    }

    public static void check(FieldType field, String user) {
        if (!isNumeric(field)) {
            throw LarchException.illegalArgument("[" + user + "] needs a numeric field, but [" + field.name()
                    + "] is of type [" + field.typeName() + "]");
        }
    }
}
