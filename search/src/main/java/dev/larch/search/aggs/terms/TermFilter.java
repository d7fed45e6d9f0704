package dev.larch.search.aggs.terms;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonArray;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.search.aggs.core.AggregationOptions;
import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.values.ValuesSource;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.function.LongPredicate;
import org.apache.lucene.internal.hppc.BitMixer;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.StringHelper;
import org.apache.lucene.util.automaton.Automaton;
import org.apache.lucene.util.automaton.ByteRunAutomaton;
import org.apache.lucene.util.automaton.Operations;
import org.apache.lucene.util.automaton.RegExp;
import org.apache.lucene.util.automaton.TooComplexToDeterminizeException;
import org.jspecify.annotations.Nullable;

/**
 * The {@code include} and {@code exclude} of an aggregation on terms.
 *
 * @param partitions zero unless the terms are split into partitions, of which one is included
 */
public record TermFilter(@Nullable Json include, @Nullable Json exclude, int partition, int partitions) {
    private static final int PARTITION_SEED = 31;
    private static final int MAX_REGEX_LENGTH = 1000;

    static TermFilter parse(AggregationOptions options) {
        Json include = options.fields().get("include");
        Json exclude = options.fields().get("exclude");
        options.require(
                !(exclude instanceof JsonObject), "exclude", "[exclude] must be a pattern or an array of values");
        if (!(include instanceof JsonObject partitioning)) {
            return new TermFilter(include, exclude, 0, 0);
        }
        options.require(exclude == null, "exclude", "Cannot specify any excludes when using a partition-based include");
        JsonFields fields = partitioning.fields("include");
        int partition = fields.required("partition").asInt("partition");
        int partitions = fields.required("num_partitions").asInt("num_partitions");
        fields.finish();
        options.require(
                partition >= 0 && partition < partitions,
                "include",
                "Partition must be >=0 and < numPartition which is " + partitions);
        return new TermFilter(null, null, partition, partitions);
    }

    boolean isEmpty() {
        return include == null && exclude == null && partitions == 0;
    }

    /** The test of a source's codes. */
    LongPredicate on(ValuesSource source, AggregatorSite site) throws IOException {
        if (partitions > 0 && source.dictionary() == null) {
            return code -> Math.floorMod(BitMixer.mix64(code), partitions) == partition;
        }
        if (partitions > 0) {
            return new TermVerdicts(
                    source.terms(),
                    term -> Math.floorMod(StringHelper.murmurhash3_x86_32(term, PARTITION_SEED), partitions)
                            == partition);
        }
        LongPredicate included = include == null ? _ -> true : matcher(include, source, site);
        return exclude == null
                ? included
                : included.and(matcher(exclude, source, site).negate());
    }

    private static LongPredicate matcher(Json rule, ValuesSource source, AggregatorSite site) throws IOException {
        if (!(rule instanceof JsonArray values)) {
            return pattern(rule.asString("include"), source, site);
        }
        Set<BytesRef> terms = new HashSet<>();
        long[] codes = new long[values.elements().size()];
        for (int index = 0; index < codes.length; index++) {
            Json value = values.elements().get(index);
            if (source.dictionary() == null) {
                codes[index] = source.parse(value, site.nowFor(value));
            } else {
                terms.add(source.format().parseBytes(value.asString("include")));
            }
        }
        Arrays.sort(codes);
        return source.dictionary() == null
                ? code -> Arrays.binarySearch(codes, code) >= 0
                : new TermVerdicts(source.terms(), terms::contains);
    }

    private static LongPredicate pattern(String regex, ValuesSource source, AggregatorSite site) {
        if (source.dictionary() == null || !source.format().isRaw()) {
            throw AggregatorSite.executionError("Aggregation [" + site.name()
                    + "] cannot support regular expression style include/exclude settings as they can only be applied "
                    + "to string fields. Use an array of values for include/exclude clauses");
        }
        if (regex.length() > MAX_REGEX_LENGTH) {
            throw LarchException.illegalArgument("The length of regex [" + regex.length()
                    + "] used in the request has exceeded the allowed maximum of [" + MAX_REGEX_LENGTH + "]");
        }
        ByteRunAutomaton automaton = compile(regex);
        return new TermVerdicts(source.terms(), term -> automaton.run(term.bytes, term.offset, term.length));
    }

    @SuppressWarnings("deprecation")
    private static ByteRunAutomaton compile(String regex) {
        try {
            Automaton automaton = new RegExp(regex, RegExp.ALL | RegExp.DEPRECATED_COMPLEMENT).toAutomaton();
            return new ByteRunAutomaton(Operations.determinize(automaton, Operations.DEFAULT_DETERMINIZE_WORK_LIMIT));
        } catch (TooComplexToDeterminizeException failure) {
            throw ErrorCode.TOO_COMPLEX_TO_DETERMINIZE.error("The pattern [" + regex + "] is too complex", failure);
        }
    }
}
