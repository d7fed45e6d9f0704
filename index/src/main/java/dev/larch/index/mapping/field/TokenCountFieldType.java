package dev.larch.index.mapping.field;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.json.Json;
import dev.larch.index.analysis.NamedAnalyzer;
import dev.larch.index.mapping.option.Option;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.tokenattributes.PositionIncrementAttribute;
import org.jspecify.annotations.Nullable;

/** The type {@code token_count}: an integer that counts the tokens of a text. */
final class TokenCountFieldType extends NumberFieldType {
    static final Option<String> ANALYZER = Option.text("analyzer", null).updatable();
    static final Option<Boolean> COUNT_GAPS = Option.bool("enable_position_increments", true);
    static final List<Option<?>> COUNT_OPTIONS = FieldOptions.basicAnd(ANALYZER, FieldOptions.NULL_VALUE, COUNT_GAPS);

    private final NamedAnalyzer analyzer;

    TokenCountFieldType(FieldDefinition definition) {
        super(definition, NumberKind.INTEGER);
        if (!options().isGiven(ANALYZER)) {
            throw ErrorCode.MAPPER_PARSING.error("Analyzer must be set for field [" + name() + "] but wasn't.");
        }
        analyzer = AnalyzedFieldType.analyzer(definition, options().get(ANALYZER));
    }

    @Override
    public void index(SourceValue value, FieldSink sink) {
        sink.budget().step(value.text().length());
        indexRaw(count(value.text()), sink);
    }

    @Override
    public void indexNull(FieldSink sink) {
        Json count = nullValue();
        if (count != null) {
            super.index(SourceValue.of(count), sink);
        }
    }

    private int count(String text) {
        boolean gaps = options().get(COUNT_GAPS);
        try (TokenStream tokens = analyzer.tokenStream(name(), text)) {
            PositionIncrementAttribute increment = tokens.addAttribute(PositionIncrementAttribute.class);
            int count = 0;
            tokens.reset();
            while (tokens.incrementToken()) {
                count += gaps ? increment.getPositionIncrement() : Math.min(1, increment.getPositionIncrement());
            }
            tokens.end();
            return gaps ? count + increment.getPositionIncrement() : count;
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    @Override
    public Object valueFromSource(Json value, @Nullable String format) {
        refuseFormat(format);
        return count(value.asString(name()));
    }
}
