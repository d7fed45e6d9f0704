package dev.larch.node.snapshots;

import dev.larch.cluster.call.Call;
import dev.larch.cluster.state.IndexKey;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.settings.Settings;
import dev.larch.common.text.Wildcards;
import dev.larch.node.indices.IndexSettingCatalog;
import dev.larch.node.names.IndexSelection;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What to restore from a snapshot, and how to change it on the way.
 *
 * @param partial whether an index may be restored with empty shards in place of those that the snapshot lacks
 * @param ignoredSettings patterns of index settings to leave out
 */
public record RestoreRequest(
        String repository,
        String snapshot,
        IndexSelection indices,
        @Nullable String renamePattern,
        @Nullable String renameReplacement,
        boolean includeGlobalState,
        boolean includeAliases,
        boolean partial,
        Settings settings,
        List<String> ignoredSettings)
        implements Call<List<IndexKey>> {
    String newName(String name) {
        if (renamePattern == null || renameReplacement == null) {
            return name;
        }
        try {
            return name.replaceAll(renamePattern, renameReplacement);
        } catch (IndexOutOfBoundsException failure) {
            throw LarchException.illegalArgument(
                    "[rename_replacement] does not fit [rename_pattern]: " + failure.getMessage());
        }
    }

    Settings newSettings(IndexMetadata index) {
        for (String key : Stream.concat(settings.keys().stream(), ignoredSettings.stream())
                .toList()) {
            if (IndexSettingCatalog.isFinal(key) || IndexSettingCatalog.isPrivate(key)) {
                throw refused("cannot modify setting [" + key + "] on restore");
            }
        }
        IndexSettingCatalog.validate(settings);
        return index.settings()
                .filter(key -> IndexSettingCatalog.isFinal(key)
                        || IndexSettingCatalog.isPrivate(key)
                        || !Wildcards.matchesAny(ignoredSettings, key))
                .updatedWith(settings.filter(settings::has))
                .updatedWith(settings.filter(key -> !Wildcards.isPattern(key)));
    }

    LarchException refused(String reason) {
        return ErrorCode.SNAPSHOT_RESTORE
                .error("[" + repository + ":" + snapshot + "] " + reason)
                .withStatus(400);
    }
}
