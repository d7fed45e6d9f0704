package dev.larch.node.indices;

import dev.larch.cluster.state.IndexKey;
import dev.larch.common.settings.Settings;
import dev.larch.node.templates.IndexDefinition;

/**
 * A request for an index. The coordinator chooses the UUID, so that a change that is submitted twice creates it once.
 *
 * @param providedName the name before its date math was resolved
 * @param defaults settings that lie below those of the templates
 */
public record NewIndex(IndexKey key, String providedName, IndexDefinition definition, Settings defaults) {}
