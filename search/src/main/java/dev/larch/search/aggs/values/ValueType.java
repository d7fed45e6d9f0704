package dev.larch.search.aggs.values;

import dev.larch.common.text.Scalars;
import dev.larch.common.time.DateFormatter;
import dev.larch.index.mapping.value.ValueFormat;
import dev.larch.index.mapping.value.ValueKind;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/** The type of a script's values or of an unmapped field, which {@code value_type} can name. */
public enum ValueType {
    STRING(ValueKind.BYTES),
    LONG(ValueKind.LONG),
    DOUBLE(ValueKind.DOUBLE),
    DATE(ValueKind.LONG),
    BOOLEAN(ValueKind.LONG),
    IP(ValueKind.BYTES),
    GEO_POINT(ValueKind.GEO_POINT);

    private final ValueKind kind;

    ValueType(ValueKind kind) {
        this.kind = kind;
    }

    static ValueType parse(String name) {
        return switch (name) {
            case "float", "number", "numeric" -> DOUBLE;
            case "integer", "short", "byte" -> LONG;
            default -> Scalars.parseChoice(ValueType.class, name, "value_type");
        };
    }

    ValueKind kind() {
        return kind;
    }

    ValueFormat format(@Nullable String pattern, @Nullable ZoneId zone) {
        return switch (this) {
            case DATE -> {
                DateFormatter formatter = pattern == null ? DateFormatter.DEFAULT : DateFormatter.of(pattern);
                yield ValueFormat.Dates.of(zone == null ? formatter : formatter.withZone(zone), false);
            }
            case LONG, DOUBLE -> pattern == null ? ValueFormat.RAW : new ValueFormat.Decimal(pattern);
            case BOOLEAN -> ValueFormat.BOOLEAN;
            case IP -> ValueFormat.IP;
            case STRING, GEO_POINT -> ValueFormat.RAW;
        };
    }
}
