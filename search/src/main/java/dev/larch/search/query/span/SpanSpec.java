package dev.larch.search.query.span;

import dev.larch.common.error.LarchException;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.QuerySpec;
import java.util.List;
import java.util.Objects;
import org.apache.lucene.index.Term;
import org.apache.lucene.queries.spans.FieldMaskingSpanQuery;
import org.apache.lucene.queries.spans.SpanContainingQuery;
import org.apache.lucene.queries.spans.SpanFirstQuery;
import org.apache.lucene.queries.spans.SpanMultiTermQueryWrapper;
import org.apache.lucene.queries.spans.SpanNearQuery;
import org.apache.lucene.queries.spans.SpanNotQuery;
import org.apache.lucene.queries.spans.SpanOrQuery;
import org.apache.lucene.queries.spans.SpanQuery;
import org.apache.lucene.queries.spans.SpanTermQuery;
import org.apache.lucene.queries.spans.SpanWithinQuery;
import org.apache.lucene.search.BoostQuery;
import org.apache.lucene.search.ConstantScoreQuery;
import org.apache.lucene.search.MultiTermQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.search.TopTermsRewrite;

/** The span queries, which match runs of positions and can be put inside each other. */
public sealed interface SpanSpec extends QuerySpec {
    @Override
    SpanQuery toLucene(QueryContext context);

    private static String fieldName(QueryContext context, String name) {
        FieldType field = context.field(name);
        return field == null ? name : field.name();
    }

    /** {@code span_term}. */
    record OfTerm(String field, String value) implements SpanSpec {
        @Override
        public SpanQuery toLucene(QueryContext context) {
            FieldType mapped = context.field(field);
            if (mapped != null && !mapped.hasPositions()) {
                throw LarchException.illegalArgument(
                        "field [" + field + "] was indexed without position data; cannot run a span query");
            }
            return new SpanTermQuery(new Term(fieldName(context, field), value));
        }
    }

    /** {@code span_gap}: empty positions between two clauses of {@code span_near}. */
    record Gap(String field, int width) implements SpanSpec {
        @Override
        public SpanQuery toLucene(QueryContext context) {
            throw LarchException.illegalArgument("[span_gap] can only be a clause of [span_near]");
        }
    }

    /** {@code span_near}. */
    record Near(List<SpanSpec> clauses, int slop, boolean inOrder) implements SpanSpec {
        @Override
        public SpanQuery toLucene(QueryContext context) {
            if (clauses.size() == 1) {
                return clauses.getFirst().toLucene(context);
            }
            SpanNearQuery.Builder near = null;
            for (SpanSpec clause : clauses) {
                SpanQuery span = clause instanceof Gap _ ? null : clause.toLucene(context);
                if (near == null) {
                    String field = clause instanceof Gap gap
                            ? fieldName(context, gap.field())
                            : Objects.requireNonNull(span).getField();
                    near = new SpanNearQuery.Builder(field, inOrder).setSlop(slop);
                }
                if (clause instanceof Gap gap) {
                    near.addGap(gap.width());
                } else {
                    near.addClause(span);
                }
            }
            return Objects.requireNonNull(near).build();
        }
    }

    /** {@code span_or}. */
    record Or(List<SpanSpec> clauses) implements SpanSpec {
        @Override
        public SpanQuery toLucene(QueryContext context) {
            return new SpanOrQuery(
                    clauses.stream().map(clause -> clause.toLucene(context)).toArray(SpanQuery[]::new));
        }
    }

    /** {@code span_not}: what is excluded may not come within {@code before} and {@code after} positions. */
    record Not(SpanSpec include, SpanSpec exclude, int before, int after) implements SpanSpec {
        @Override
        public SpanQuery toLucene(QueryContext context) {
            return new SpanNotQuery(include.toLucene(context), exclude.toLucene(context), before, after);
        }
    }

    /** {@code span_first}. */
    record First(SpanSpec match, int end) implements SpanSpec {
        @Override
        public SpanQuery toLucene(QueryContext context) {
            return new SpanFirstQuery(match.toLucene(context), end);
        }
    }

    /** {@code span_containing}, which keeps the big spans, and {@code span_within}, which keeps the little ones. */
    record Containing(SpanSpec big, SpanSpec little, boolean keepBig) implements SpanSpec {
        @Override
        public SpanQuery toLucene(QueryContext context) {
            return keepBig
                    ? new SpanContainingQuery(big.toLucene(context), little.toLucene(context))
                    : new SpanWithinQuery(big.toLucene(context), little.toLucene(context));
        }
    }

    /** {@code field_masking_span}. */
    record Masked(SpanSpec query, String field) implements SpanSpec {
        @Override
        public SpanQuery toLucene(QueryContext context) {
            return new FieldMaskingSpanQuery(query.toLucene(context), fieldName(context, field));
        }
    }

    /** A span query inside another that has a {@code _name}. */
    record Named(SpanSpec query, String name) implements SpanSpec {
        @Override
        public SpanQuery toLucene(QueryContext context) {
            SpanQuery span = query.toLucene(context);
            context.addNamedQuery(name, span);
            return span;
        }
    }

    /** {@code span_multi}: a prefix, wildcard, regexp, fuzzy or range query on the field, as a span. */
    record Multi(QuerySpec match, String field) implements SpanSpec {
        @Override
        public SpanQuery toLucene(QueryContext context) {
            FieldType mapped = context.field(field);
            if (mapped == null) {
                return new SpanTermQuery(new Term(field, ""));
            }
            if (!mapped.hasPositions()) {
                throw LarchException.illegalArgument(
                        "field [" + field + "] was indexed without position data; cannot run a span query");
            }
            Query query = match.toLucene(context);
            query = query instanceof ConstantScoreQuery constant ? constant.getQuery() : query;
            query = query instanceof BoostQuery boosted ? boosted.getQuery() : query;
            return switch (query) {
                case MultiTermQuery terms ->
                    new SpanMultiTermQueryWrapper<>(terms) {
                        {
                            if (!(terms.getRewriteMethod() instanceof TopTermsRewrite)) {
                                setRewriteMethod(new BoundedSpanRewrite(context.maxClauses()));
                            }
                        }
                    };
                case TermQuery indexedPrefix ->
                    new FieldMaskingSpanQuery(new SpanTermQuery(indexedPrefix.getTerm()), mapped.name());
                default -> throw LarchException.illegalArgument("[span_multi] cannot turn [" + query + "] into spans");
            };
        }
    }
}
