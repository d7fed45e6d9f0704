package dev.larch.index.mapping.field;

import dev.larch.common.json.Json;
import dev.larch.index.mapping.option.Option;
import dev.larch.index.mapping.option.OptionValues;
import java.io.IOException;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.TokenFilter;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.payloads.PayloadHelper;
import org.apache.lucene.analysis.tokenattributes.OffsetAttribute;
import org.apache.lucene.analysis.tokenattributes.PayloadAttribute;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.StoredField;
import org.apache.lucene.index.Term;
import org.apache.lucene.queries.payloads.AveragePayloadFunction;
import org.apache.lucene.queries.payloads.PayloadDecoder;
import org.apache.lucene.queries.payloads.PayloadScoreQuery;
import org.apache.lucene.queries.spans.SpanTermQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.util.BytesRef;

/**
 * The field {@code _all}: the values of a document's other fields as one text, so that a search need not name any. A
 * token from a field with a {@code boost} carries it as its payload, and a term scores by the mean of its payloads.
 */
public final class AllFieldType extends AnalyzedFieldType {
    public static final List<Option<?>> OPTIONS = List.of(
            FieldOptions.STORE,
            INDEX_OPTIONS,
            NORMS,
            TERM_VECTOR,
            ANALYZER,
            SEARCH_ANALYZER,
            SEARCH_QUOTE_ANALYZER,
            FieldOptions.SIMILARITY);

    private static final PayloadDecoder BOOSTS =
            payload -> payload == null ? 1 : PayloadHelper.decodeFloat(payload.bytes, payload.offset);

    private static final int BYTES_PER_BOOST = 64;

    private final boolean weighted;

    /** Only a {@code weighted} field, one whose mapping has boosts, pays for reading payloads. */
    public AllFieldType(OptionValues options, IndexContext index, boolean weighted) {
        super(new FieldDefinition(MetaFields.ALL, MetaFields.ALL, options, List.of(), List.of(), index));
        this.weighted = weighted && hasPositions();
    }

    @Override
    public Query termQuery(Object value, QueryScope scope) {
        if (!weighted) {
            return super.termQuery(value, scope);
        }
        return new PayloadScoreQuery(
                new SpanTermQuery(new Term(name(), indexedTerm(value))), new AveragePayloadFunction(), BOOSTS, true);
    }

    /** Starts the text of one document. */
    public Text newText() {
        return new Text();
    }

    /** The values of one document, joined by spaces. */
    public final class Text {
        private final StringBuilder text = new StringBuilder();
        private final NavigableMap<Integer, Float> boostFromOffset = new TreeMap<>();

        /** Takes the value if it is text, a number, a date or an address, and the field indexed it. */
        public void append(FieldType field, SourceValue value, FieldSink sink) {
            boolean counts = field instanceof AnalyzedFieldType
                    || field instanceof KeywordFieldType
                    || field instanceof IpFieldType
                    || (field instanceof LongEncodedFieldType && !(field instanceof TokenCountFieldType));
            Json replacement = field.nullValue();
            if (counts && (!value.isNull() || replacement != null)) {
                String given =
                        value.isNull() && replacement != null ? replacement.asString(field.name()) : value.text();
                if (given.length() <= field.options().get(KeywordFieldType.IGNORE_ABOVE)) {
                    sink.budget().hold(2L * given.length() + (weighted ? BYTES_PER_BOOST : 0));
                    append(given, field.boost());
                }
            }
        }

        private void append(String value, float boost) {
            if (!text.isEmpty()) {
                text.append(' ');
            }
            if (weighted) {
                boostFromOffset.put(text.length(), boost);
            }
            text.append(value);
        }

        public void addTo(FieldSink sink) {
            if (text.isEmpty()) {
                return;
            }
            String joined = text.toString();
            sink.add(new Field(name(), joined, luceneType()) {
                @Override
                public TokenStream tokenStream(Analyzer analyzer, TokenStream reuse) {
                    TokenStream tokens = analyzer.tokenStream(MetaFields.ALL, joined);
                    return weighted ? new BoostPayloads(tokens, boostFromOffset) : tokens;
                }
            });
            if (isStored()) {
                sink.add(new StoredField(name(), joined));
            }
        }
    }

    private static final class BoostPayloads extends TokenFilter {
        private final OffsetAttribute offset = addAttribute(OffsetAttribute.class);
        private final PayloadAttribute payload = addAttribute(PayloadAttribute.class);
        private final NavigableMap<Integer, Float> boostFromOffset;

        BoostPayloads(TokenStream tokens, NavigableMap<Integer, Float> boostFromOffset) {
            super(tokens);
            this.boostFromOffset = boostFromOffset;
        }

        @Override
        public boolean incrementToken() throws IOException {
            if (!input.incrementToken()) {
                return false;
            }
            float boost = boostFromOffset.floorEntry(offset.startOffset()).getValue();
            payload.setPayload(boost == 1 ? null : new BytesRef(PayloadHelper.encodeFloat(boost)));
            return true;
        }
    }
}
