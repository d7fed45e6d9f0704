package dev.larch.node.documents.write;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.index.mapping.MappingPlan;
import dev.larch.index.shard.entry.WriteResult;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The fields that the next writes of a request bring. A change of the mapping costs as much as the whole mapping, so
 * they are gathered for a single one.
 *
 * @param updates by type
 * @param finished by position, the writes that end without a log entry once the mapping has those updates
 * @param documents how many documents brought fields
 */
record NewFields(Map<String, JsonObject> updates, Map<Integer, PreparedWrite.Finished> finished, int documents) {
    private static final int MIN_PATIENCE = 32;

    /**
     * Reads from a position on, until so many documents have brought fields, or until reading on in vain would cost
     * more than another change of the mapping.
     */
    static NewFields gather(
            WritePreparer preparer,
            List<ShardWrites.Item> items,
            @Nullable WriteResult[] results,
            int from,
            int maxDocuments) {
        MappingPlan plan = preparer.schema().planFields();
        int patience = Math.max(MIN_PATIENCE, preparer.schema().mapping().declaredFieldCount());
        Map<Integer, PreparedWrite.Finished> finished = new HashMap<>();
        Set<String> ids = new HashSet<>();
        int documents = 0;
        int inVain = 0;
        for (int position = from;
                position < items.size() && documents < maxDocuments && inVain < patience + documents;
                position++) {
            ShardWrites.Item item = items.get(position);
            if (results[position] != null) {
                continue;
            }
            // An update must read what came before it.
            if (!ids.add(item.id()) && item.request().action() == WriteAction.UPDATE) {
                break;
            }
            MappingPlan.Outcome outcome = MappingPlan.Outcome.ADDS_NOTHING;
            try {
                switch (preparer.draft(item)) {
                    case PreparedWrite.Ready ready -> outcome = preparer.plan(ready.write(), plan);
                    case PreparedWrite.Finished end -> finished.put(position, end);
                    case PreparedWrite.NeedsMapping _ -> outcome = MappingPlan.Outcome.MUST_WAIT;
                }
            } catch (RuntimeException failure) {
                finished.put(
                        position, new PreparedWrite.Finished(WriteResult.failed(LarchException.from(failure)), null));
            }
            if (outcome == MappingPlan.Outcome.MUST_WAIT) {
                break;
            }
            documents += outcome == MappingPlan.Outcome.ADDS_FIELDS ? 1 : 0;
            inVain = outcome == MappingPlan.Outcome.ADDS_FIELDS ? 0 : inVain + 1;
        }
        return new NewFields(plan.updates(), finished, documents);
    }
}
