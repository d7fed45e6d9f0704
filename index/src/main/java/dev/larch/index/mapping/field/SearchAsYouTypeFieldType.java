package dev.larch.index.mapping.field;

import dev.larch.common.error.ErrorCode;
import dev.larch.index.mapping.option.Option;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The type {@code search_as_you_type}: text with the sub-fields {@code _2gram}, {@code _3gram} and {@code _index_prefix}. */
public final class SearchAsYouTypeFieldType extends AnalyzedFieldType {
    static final Option<Integer> MAX_SHINGLE_SIZE = Option.of("max_shingle_size", 3, json -> {
                int size = json.asInt("max_shingle_size");
                if (size < 2 || size > 4) {
                    throw ErrorCode.MAPPER_PARSING.error(
                            "[max_shingle_size] must be at least [2] and at most [4], got [" + size + "]");
                }
                return size;
            })
            .alwaysPrinted();
    static final Option<Boolean> NO_DOC_VALUES = Option.of("doc_values", false, json -> {
                if (Option.readBoolean("doc_values", json)) {
                    throw ErrorCode.MAPPER_PARSING.error(
                            "Cannot set [doc_values] on field of type [search_as_you_type]");
                }
                return false;
            })
            .alwaysPrinted();
    static final List<Option<?>> OPTIONS = FieldOptions.join(TEXT_OPTIONS, NO_DOC_VALUES, MAX_SHINGLE_SIZE);

    private final PrefixField prefixField;
    private final List<ShingleField> shingleFields;
    private final List<FieldType> helperFields;

    SearchAsYouTypeFieldType(FieldDefinition definition) {
        super(definition);
        int longest = options().get(MAX_SHINGLE_SIZE);
        prefixField = PrefixField.forShingles(this, longest);
        shingleFields = IntStream.rangeClosed(2, longest)
                .mapToObj(size -> new ShingleField(this, "_" + size + "gram", size, prefixField))
                .toList();
        helperFields = Stream.<FieldType>concat(shingleFields.stream(), Stream.of(prefixField))
                .toList();
    }

    @Override
    public PrefixField prefixField() {
        return prefixField;
    }

    @Override
    public boolean hasPrefixesOfShingles() {
        return true;
    }

    /** From two tokens up. */
    @Override
    public List<ShingleField> shingleFields() {
        return shingleFields;
    }

    @Override
    public List<FieldType> helperFields() {
        return helperFields;
    }
}
