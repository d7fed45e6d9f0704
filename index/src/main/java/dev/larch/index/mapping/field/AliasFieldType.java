package dev.larch.index.mapping.field;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.index.mapping.option.Option;
import java.util.List;

/** The type {@code alias}: another name for a field in searches. Look-ups return the target, never the alias. */
public final class AliasFieldType extends FieldType {
    static final Option<String> PATH = Option.text("path", null).updatable();
    static final List<Option<?>> OPTIONS = List.of(PATH);

    AliasFieldType(FieldDefinition definition) {
        super(definition);
        if (!options().isGiven(PATH)) {
            throw ErrorCode.MAPPER_PARSING.error("The [path] property must be specified for field [" + name() + "].");
        }
    }

    public String path() {
        return options().get(PATH);
    }

    @Override
    public void index(SourceValue value, FieldSink sink) {
        throw LarchException.illegalArgument("Cannot write to a field alias [" + name() + "].");
    }
}
