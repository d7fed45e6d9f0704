package dev.larch.index.mapping.field;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.index.mapping.option.Option;
import dev.larch.index.mapping.option.OptionValues;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The table of field types: each name with its options and its class. A class is loaded when its type is first used. */
public final class FieldTypes {
    private FieldTypes() {}

    /** What a type name stands for. */
    public record Kind(List<Option<?>> options, Function<FieldDefinition, FieldType> factory) {}

    public static @Nullable Kind find(String typeName) {
        return switch (typeName) {
            case "text" -> new Kind(TextFieldType.OPTIONS, TextFieldType::new);
            case "keyword" -> new Kind(KeywordFieldType.OPTIONS, KeywordFieldType::new);
            case "byte", "short", "integer", "long", "half_float", "float", "double" -> {
                NumberKind kind = NumberKind.valueOf(typeName.toUpperCase(Locale.ROOT));
                yield new Kind(NumberFieldType.optionsOf(kind), definition -> new NumberFieldType(definition, kind));
            }
            case "scaled_float" -> new Kind(ScaledFloatFieldType.OPTIONS, ScaledFloatFieldType::new);
            case "token_count" -> new Kind(TokenCountFieldType.COUNT_OPTIONS, TokenCountFieldType::new);
            case "date", "date_nanos" ->
                new Kind(DateFieldType.OPTIONS, definition -> new DateFieldType(definition, !typeName.equals("date")));
            case "boolean" -> new Kind(BooleanFieldType.OPTIONS, BooleanFieldType::new);
            case "ip" -> new Kind(IpFieldType.OPTIONS, IpFieldType::new);
            case "binary" -> new Kind(BinaryFieldType.OPTIONS, BinaryFieldType::new);
            case "geo_point" -> new Kind(GeoPointFieldType.OPTIONS, GeoPointFieldType::new);
            case "geo_shape" -> new Kind(GeoShapeFieldType.OPTIONS, GeoShapeFieldType::new);
            case "search_as_you_type" -> new Kind(SearchAsYouTypeFieldType.OPTIONS, SearchAsYouTypeFieldType::new);
            case "integer_range", "long_range", "float_range", "double_range", "ip_range" ->
                new Kind(RangeFieldType.OPTIONS, RangeFieldType::new);
            case "date_range" -> new Kind(RangeFieldType.DATE_OPTIONS, RangeFieldType::new);
            case "join" -> new Kind(JoinFieldType.OPTIONS, JoinFieldType::new);
            case "completion" -> new Kind(CompletionFieldType.OPTIONS, CompletionFieldType::new);
            case "rank_feature" -> new Kind(RankFeatureFieldType.OPTIONS, RankFeatureFieldType::new);
            case "rank_features" -> new Kind(RankFeatureFieldType.MAP_OPTIONS, RankFeatureFieldType::new);
            case "murmur3" -> new Kind(Murmur3FieldType.OPTIONS, Murmur3FieldType::new);
            case "percolator" -> new Kind(PercolatorFieldType.OPTIONS, PercolatorFieldType::new);
            case "alias" -> new Kind(AliasFieldType.OPTIONS, AliasFieldType::new);
            default -> null;
        };
    }

    public static FieldType create(FieldDefinition definition) {
        return Objects.requireNonNull(find(definition.typeName())).factory().apply(definition);
    }

    /** A field of a known type that no mapping declares, such as one that a sort assumes for an unmapped name. */
    public static FieldType create(String name, String typeName, JsonObject options, IndexContext index) {
        Kind kind = find(typeName);
        if (kind == null) {
            throw LarchException.illegalArgument("No mapper found for type [" + typeName + "]");
        }
        OptionValues values = OptionValues.read(kind.options(), options.fields(name));
        return kind.factory().apply(new FieldDefinition(name, typeName, values, List.of(), List.of(), index));
    }

    /** The definition of a field that Larch keeps up itself, with the given options at their defaults. */
    static FieldDefinition internal(String name, String typeName, IndexContext index, Option<?>... options) {
        OptionValues values = OptionValues.read(List.of(options), JsonObject.EMPTY.fields(name));
        return new FieldDefinition(name, typeName, values, List.of(), List.of(), index);
    }
}
