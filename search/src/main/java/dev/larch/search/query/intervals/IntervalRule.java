package dev.larch.search.query.intervals;

import dev.larch.common.error.LarchException;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.index.mapping.field.PrefixField;
import dev.larch.script.Script;
import dev.larch.script.ScriptContext;
import dev.larch.script.ScriptRun;
import dev.larch.script.ScriptSource;
import dev.larch.search.query.Fuzziness;
import dev.larch.search.query.PatternQueries;
import dev.larch.search.query.QueryContext;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.queries.intervals.FilteredIntervalsSource;
import org.apache.lucene.queries.intervals.IntervalIterator;
import org.apache.lucene.queries.intervals.Intervals;
import org.apache.lucene.queries.intervals.IntervalsSource;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** A rule of the {@code intervals} query, which yields stretches of positions in a field. */
public sealed interface IntervalRule {
    IntervalsSource source(FieldType field, QueryContext context);

    /** The fields that this rule and those inside it name with {@code use_field}. */
    default Stream<String> otherFields() {
        return Stream.empty();
    }

    private static Analyzer analyzerOf(FieldType field, @Nullable String name, QueryContext context) {
        if (!field.isTokenized()) {
            throw LarchException.illegalArgument("Can only use interval queries on text fields - not on ["
                    + field.name() + "] which is of type [" + field.typeName() + "]");
        }
        if (!field.hasPositions()) {
            throw LarchException.illegalArgument(
                    "Cannot create intervals over field [" + field.name() + "] with no positions indexed");
        }
        return name == null ? field.searchAnalyzer() : context.analyzer(name, "intervals");
    }

    private static IntervalsSource[] sources(List<IntervalRule> rules, FieldType field, QueryContext context) {
        context.checkClauseCount(rules.size());
        return rules.stream().map(rule -> rule.source(field, context)).toArray(IntervalsSource[]::new);
    }

    /** The words of a text; a negative {@code maxGaps} sets no limit. */
    record Words(String text, @Nullable String analyzer, int maxGaps, boolean ordered) implements IntervalRule {
        @Override
        public IntervalsSource source(FieldType field, QueryContext context) {
            try {
                return Intervals.analyzedText(
                        text, analyzerOf(field, analyzer, context), field.name(), maxGaps, ordered);
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        }
    }

    /** The terms with a prefix. */
    record Starting(String prefix, @Nullable String analyzer) implements IntervalRule {
        @Override
        public IntervalsSource source(FieldType field, QueryContext context) {
            BytesRef start = analyzerOf(field, analyzer, context).normalize(field.name(), prefix);
            PrefixField prefixes = field.prefixField();
            return prefixes != null && !prefixes.isOfShingles() && prefixes.accepts(start.utf8ToString())
                    ? Intervals.fixField(prefixes.name(), Intervals.term(start))
                    : Intervals.prefix(start);
        }
    }

    /** The terms that match a wildcard pattern. */
    record Matching(String pattern, @Nullable String analyzer) implements IntervalRule {
        @Override
        public IntervalsSource source(FieldType field, QueryContext context) {
            return Intervals.wildcard(analyzerOf(field, analyzer, context).normalize(field.name(), pattern));
        }
    }

    /** The terms near a term. */
    record Similar(
            String term, @Nullable String analyzer, Fuzziness fuzziness, int prefixLength, boolean transpositions)
            implements IntervalRule {
        @Override
        public IntervalsSource source(FieldType field, QueryContext context) {
            PatternQueries.checkLength(term, "fuzzy");
            String normal = analyzerOf(field, analyzer, context)
                    .normalize(field.name(), term)
                    .utf8ToString();
            return Intervals.fuzzyTerm(
                    normal, fuzziness.edits(term), prefixLength, transpositions, Intervals.DEFAULT_MAX_EXPANSIONS);
        }
    }

    /** A rule that takes its positions from another field. */
    record InField(IntervalRule rule, String name) implements IntervalRule {
        @Override
        public IntervalsSource source(FieldType field, QueryContext context) {
            FieldType other = Objects.requireNonNull(context.field(name));
            return Intervals.fixField(other.name(), rule.source(other, context));
        }

        @Override
        public Stream<String> otherFields() {
            return Stream.of(name);
        }
    }

    /** {@code all_of}. */
    record AllOf(List<IntervalRule> rules, int maxGaps, boolean ordered) implements IntervalRule {
        @Override
        public IntervalsSource source(FieldType field, QueryContext context) {
            IntervalsSource[] parts = sources(rules, field, context);
            if (parts.length == 1) {
                return parts[0];
            }
            if (ordered && maxGaps == 0) {
                return Intervals.phrase(parts);
            }
            IntervalsSource all = ordered ? Intervals.ordered(parts) : Intervals.unordered(parts);
            return maxGaps < 0 ? all : Intervals.maxgaps(maxGaps, all);
        }

        @Override
        public Stream<String> otherFields() {
            return rules.stream().flatMap(IntervalRule::otherFields);
        }
    }

    /** {@code any_of}. */
    record AnyOf(List<IntervalRule> rules) implements IntervalRule {
        @Override
        public IntervalsSource source(FieldType field, QueryContext context) {
            return Intervals.or(sources(rules, field, context));
        }

        @Override
        public Stream<String> otherFields() {
            return rules.stream().flatMap(IntervalRule::otherFields);
        }
    }

    /** The intervals of a rule that stand in a relation to those of another. */
    record Related(IntervalRule rule, Position position, IntervalRule other) implements IntervalRule {
        @Override
        public IntervalsSource source(FieldType field, QueryContext context) {
            IntervalsSource kept = rule.source(field, context);
            IntervalsSource reference = other.source(field, context);
            return switch (position) {
                case CONTAINING -> Intervals.containing(kept, reference);
                case CONTAINED_BY -> Intervals.containedBy(kept, reference);
                case NOT_CONTAINING -> Intervals.notContaining(kept, reference);
                case NOT_CONTAINED_BY -> Intervals.notContainedBy(kept, reference);
                case OVERLAPPING -> Intervals.overlapping(kept, reference);
                case NOT_OVERLAPPING -> Intervals.nonOverlapping(kept, reference);
                case BEFORE -> Intervals.before(kept, reference);
                case AFTER -> Intervals.after(kept, reference);
            };
        }

        @Override
        public Stream<String> otherFields() {
            return Stream.concat(rule.otherFields(), other.otherFields());
        }
    }

    /** The intervals of a rule that a script accepts. */
    record Scripted(IntervalRule rule, ScriptSource script) implements IntervalRule {
        @Override
        public IntervalsSource source(FieldType field, QueryContext context) {
            Script compiled = context.scripts().compile(script, ScriptContext.INTERVAL);
            if (!compiled.isDeterministic()) {
                context.markUncacheable();
            }
            return new FilteredIntervalsSource("FILTER(" + script + ")", rule.source(field, context)) {
                @Override
                protected boolean accept(IntervalIterator interval) {
                    ScriptRun run = compiled.newRun();
                    run.set("interval", new ScriptInterval(interval));
                    return run.runAsBoolean();
                }

                /** The same script may answer differently next time, so no cache may take one source for another. */
                @Override
                public boolean equals(@Nullable Object other) {
                    return this == other;
                }

                @Override
                public int hashCode() {
                    return System.identityHashCode(this);
                }
            };
        }

        @Override
        public Stream<String> otherFields() {
            return rule.otherFields();
        }
    }

    /** How one interval may lie relative to another. */
    enum Position {
        CONTAINING,
        CONTAINED_BY,
        NOT_CONTAINING,
        NOT_CONTAINED_BY,
        OVERLAPPING,
        NOT_OVERLAPPING,
        BEFORE,
        AFTER
    }
}
