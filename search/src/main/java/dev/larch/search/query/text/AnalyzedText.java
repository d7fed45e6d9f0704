package dev.larch.search.query.text;

import dev.larch.index.analysis.OverlappingTokens;
import dev.larch.index.cost.TermTally;
import dev.larch.search.query.QueryContext;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.tokenattributes.OffsetAttribute;
import org.apache.lucene.analysis.tokenattributes.PositionIncrementAttribute;
import org.apache.lucene.analysis.tokenattributes.PositionLengthAttribute;
import org.apache.lucene.analysis.tokenattributes.TermToBytesRefAttribute;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** The tokens of a query's text. With multi-word synonyms they form a graph, whose edges are tokens. */
public final class AnalyzedText {

    private final List<Word> words;

    private final boolean endsInWord;

    private AnalyzedText(List<Word> words, boolean endsInWord) {
        this.words = words;
        this.endsInWord = endsInWord;
    }

    public static AnalyzedText of(Analyzer analyzer, String field, String text, QueryContext context) {
        // The limit on clauses bounds the number of tokens, but not their length.
        TermTally.requireRoom(analyzer, field, List.of(text), 0);
        List<Word> words = new ArrayList<>();
        try (TokenStream stream = analyzer.tokenStream(field, text)) {
            TermToBytesRefAttribute term = stream.getAttribute(TermToBytesRefAttribute.class);
            PositionIncrementAttribute increment = stream.addAttribute(PositionIncrementAttribute.class);
            PositionLengthAttribute length = stream.addAttribute(PositionLengthAttribute.class);
            OffsetAttribute offsets = stream.addAttribute(OffsetAttribute.class);
            int lastOffset = 0;
            boolean flat = OverlappingTokens.isMarked(stream);
            int position = -1;
            stream.reset();
            while (stream.incrementToken()) {
                position = Math.max(0, position + increment.getPositionIncrement());
                lastOffset = offsets.endOffset();
                int end = position + (flat ? 1 : length.getPositionLength());
                words.add(new Word(BytesRef.deepCopyOf(term.getBytesRef()), position, end));
                if (words.size() > IndexSearcher.getMaxClauseCount()) {
                    context.checkClauseCount(words.size());
                }
            }
            stream.end();
            return new AnalyzedText(words, lastOffset == offsets.endOffset());
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** Whether nothing follows the last token, so that the user may not have finished typing it. */
    boolean endsInWord() {
        return endsInWord;
    }

    public List<Word> words() {
        return words;
    }

    int start() {
        return words.getFirst().position();
    }

    int end() {
        return words.stream().mapToInt(Word::end).max().orElseThrow();
    }

    public boolean isGraph() {
        for (Word word : words) {
            if (word.end() - word.position() > 1) {
                return true;
            }
        }
        return false;
    }

    /** The terms that start at each position, in order. */
    public List<Slot> slots() {
        List<Slot> slots = new ArrayList<>();
        for (Word word : words) {
            if (slots.isEmpty() || slots.getLast().position() != word.position()) {
                slots.add(new Slot(word.position(), new ArrayList<>(1)));
            }
            slots.getLast().terms().add(word.term());
        }
        return slots;
    }

    /** Cuts the graph wherever all its paths meet. */
    public List<AnalyzedText> sections() {
        List<AnalyzedText> sections = new ArrayList<>();
        int reach = -1;
        for (Word word : words) {
            if (word.position() >= reach) {
                sections.add(new AnalyzedText(new ArrayList<>(), endsInWord));
            }
            sections.getLast().words.add(word);
            reach = Math.max(reach, word.end());
        }
        return sections;
    }

    /** Every way through the graph, each with its words numbered in a row but for the gaps of removed words. */
    public List<List<Slot>> paths(QueryContext context) {
        NavigableMap<Integer, List<Word>> starting = new TreeMap<>();
        words.forEach(word -> starting.computeIfAbsent(word.position(), _ -> new ArrayList<>())
                .add(word));
        List<List<Slot>> paths = new ArrayList<>();
        Deque<Step> open = new ArrayDeque<>();
        open.push(new Step(null, null, words.getFirst().position()));
        while (!open.isEmpty()) {
            Step step = open.pop();
            Map.Entry<Integer, List<Word>> next = starting.ceilingEntry(step.reached());
            if (next == null) {
                paths.add(step.slots());
                context.checkClauseCount(paths.size());
                continue;
            }
            int position = (step.slot() == null ? 0 : step.slot().position() + 1) + next.getKey() - step.reached();
            for (Word word : next.getValue().reversed()) {
                open.push(new Step(step, new Slot(position, List.of(word.term())), word.end()));
            }
        }
        return paths;
    }

    /** A token that leads from one position to another. */
    public record Word(BytesRef term, int position, int end) {}

    /** The terms of which any may stand at a position. */
    public record Slot(int position, List<BytesRef> terms) {}

    private record Step(@Nullable Step previous, @Nullable Slot slot, int reached) {
        List<Slot> slots() {
            List<Slot> slots = new ArrayList<>();
            for (Step step = this; step != null && step.slot != null; step = step.previous) {
                slots.add(step.slot);
            }
            return slots.reversed();
        }
    }
}
