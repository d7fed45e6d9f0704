package dev.larch.index.mapping.field;

import dev.larch.index.mapping.option.OptionValues;
import java.util.List;

/** A field as its mapping declares it; {@code name} is the full dotted path. */
public record FieldDefinition(
        String name,
        String typeName,
        OptionValues options,
        List<FieldType> multiFields,
        List<String> copyTo,
        IndexContext index) {}
