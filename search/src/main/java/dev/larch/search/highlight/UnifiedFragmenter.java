package dev.larch.search.highlight;

import dev.larch.search.highlight.MatchFinder.Match;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.uhighlight.Passage;
import org.apache.lucene.search.uhighlight.PassageScorer;

/** The {@code unified} highlighter: cuts the text into passages around matches and keeps those that score best. */
final class UnifiedFragmenter implements Fragmenter {
    private static final PassageScorer SCORER = new PassageScorer();
    private static final Comparator<Passage> BY_POSITION = Comparator.comparingInt(Passage::getStartOffset);
    private static final Comparator<Passage> BEST_FIRST =
            Comparator.comparingDouble(Passage::getScore).reversed();

    private final HighlightOptions options;
    private final MatchFinder finder;
    private final PassageBounds bounds;
    private final int maxPassages;

    UnifiedFragmenter(HighlightedField field, IndexSearcher searcher, boolean vectorOffsets) {
        this.options = field.options();
        this.finder = new MatchFinder(field, searcher, vectorOffsets);
        this.bounds = new PassageBounds(field);
        int count = options.fragments().count();
        this.maxPassages = count == 0 || field.keyword() ? Integer.MAX_VALUE : count;
    }

    @Override
    public List<String> fragments(LeafReader reader, int doc, List<String> values) throws IOException {
        String text = values.size() == 1
                ? values.getFirst()
                : String.join(String.valueOf(MatchFinder.VALUE_SEPARATOR), values);
        List<Passage> passages = passages(finder.find(reader, doc, values, text), values);
        if (passages.isEmpty()) {
            return beginning(values);
        }
        if (passages.size() > maxPassages || options.fragments().byScore()) {
            passages.forEach(passage -> passage.setScore(SCORER.score(passage, text.length())));
            passages.sort(BEST_FIRST);
            passages = passages.subList(0, Math.min(maxPassages, passages.size()));
            if (!options.fragments().byScore()) {
                passages.sort(BY_POSITION);
            }
        }
        List<String> fragments = new ArrayList<>(passages.size());
        for (Passage passage : passages) {
            fragments.add(markUp(passage, text));
        }
        return fragments;
    }

    private List<Passage> passages(List<Match> matches, List<String> values) {
        List<Passage> passages = new ArrayList<>();
        int valueIndex = -1;
        int nextValueStart = 0;
        for (Match match : matches) {
            while (match.start() >= nextValueStart) {
                String value = values.get(++valueIndex);
                bounds.enter(value, nextValueStart);
                nextValueStart += value.length() + 1;
            }
            if (passages.isEmpty() || match.start() >= passages.getLast().getEndOffset()) {
                bounds.around(match.start());
                Passage passage = new Passage();
                passage.setStartOffset(bounds.start());
                passage.setEndOffset(Math.max(bounds.end(), match.start()));
                passages.add(passage);
            }
            passages.getLast().addMatch(match.start(), match.end(), match.term(), match.frequency());
        }
        return passages;
    }

    private String markUp(Passage passage, String text) {
        HighlightOptions.Markup markup = options.markup();
        StringBuilder fragment = new StringBuilder(passage.getLength() + 32);
        int written = passage.getStartOffset();
        for (int index = 0; index < passage.getNumMatches(); index++) {
            int start = Math.max(written, passage.getMatchStarts()[index]);
            int end = passage.getMatchEnds()[index];
            while (index + 1 < passage.getNumMatches() && passage.getMatchStarts()[index + 1] < end) {
                end = Math.max(end, passage.getMatchEnds()[++index]);
            }
            if (end > written) {
                fragment.append(markup.encode(text.substring(written, start)))
                        .append(markup.preTags().getFirst())
                        .append(markup.encode(text.substring(start, end)))
                        .append(markup.postTags().getFirst());
                written = end;
            }
        }
        fragment.append(markup.encode(text.substring(written, Math.max(written, passage.getEndOffset()))));
        return fragment.toString().trim();
    }

    private List<String> beginning(List<String> values) {
        int length = options.fragments().noMatchSize();
        if (length <= 0) {
            return List.of();
        }
        return values.stream()
                .filter(value -> !value.isEmpty())
                .limit(1)
                .map(value -> value.substring(0, bounds.prefixEnd(value, length)))
                .map(prefix -> options.markup().encode(prefix).trim())
                .toList();
    }
}
