package dev.larch.node.scripts;

import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.Section;
import dev.larch.cluster.state.SectionDisplay;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.settings.Setting;
import dev.larch.common.settings.Settings;
import dev.larch.script.Script;
import dev.larch.script.ScriptContext;
import dev.larch.script.ScriptEngine;
import dev.larch.script.ScriptLimits;
import dev.larch.script.ScriptProgram;
import dev.larch.script.ScriptSource;
import dev.larch.script.mustache.MustacheProgram;
import dev.larch.script.painless.PainlessProgram;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A node's scripts: it compiles them, and keeps the stored ones in the cluster state. */
public final class Scripts implements ScriptEngine {
    public static final List<Setting<?>> SETTINGS = ScriptSettings.ALL;

    public static final Section<ScriptSource> SECTION = Section.<ScriptSource>of(
                    "stored_scripts", ScriptSource::parse, ScriptSource::toJson)
            .shown(SectionDisplay.asStored("stored_scripts"))
            .inSnapshots()
            .loggedAs("Script");

    private final ClusterService service;
    private final ScriptLimits limits;
    private final ProgramCache cache;
    private final List<String> allowedTypes;
    private final List<String> allowedContexts;

    public Scripts(ClusterService service, Settings nodeSettings) {
        this.service = service;
        this.limits = ScriptSettings.limits(nodeSettings);
        this.cache = new ProgramCache(ScriptSettings.CACHE_SIZE.get(nodeSettings));
        this.allowedTypes = ScriptSettings.ALLOWED_TYPES.get(nodeSettings);
        this.allowedContexts = ScriptSettings.ALLOWED_CONTEXTS.get(nodeSettings);
        service.register(ChangeStoredScript.class, ChangeStoredScript::applyTo);
    }

    @Override
    public Script compile(ScriptSource source, ScriptContext context) {
        return program(source, context).withParams(source.params());
    }

    /** A Mustache template that is rendered many times with different variables. */
    public MustacheProgram template(ScriptSource source) {
        return (MustacheProgram) program(source, ScriptContext.TEMPLATE);
    }

    private ScriptProgram program(ScriptSource source, ScriptContext context) {
        String id = source.id();
        requireAllowed(id == null ? "inline" : "stored", context);
        return compileText(source.idOrSource(), id == null ? source : require(id), context);
    }

    private ScriptProgram compileText(String name, ScriptSource text, ScriptContext context) {
        String contentType = text.options().get(ScriptSource.CONTENT_TYPE);
        return cache.get(new ProgramCache.Key(name, text.idOrSource(), text.lang(), contentType, context), this::build);
    }

    private ScriptProgram build(ProgramCache.Key key) {
        requireLanguage(key.lang());
        requireSize(key.source(), "inline");
        boolean isTemplate = key.lang().equals(ScriptSource.MUSTACHE);
        if (isTemplate != (key.context() == ScriptContext.TEMPLATE)) {
            throw LarchException.illegalArgument(key.lang() + " engine does not know how to handle context ["
                    + key.context().contextName() + "]");
        }
        return isTemplate
                ? MustacheProgram.compile(key.name(), key.source(), key.contentType(), limits)
                : PainlessProgram.compile(key.name(), key.source(), key.context(), limits);
    }

    public @Nullable ScriptSource stored(String id) {
        return SECTION.get(service.state(), id);
    }

    /** Stores a script, after compiling it if the context is known. Returns whether every node has it. */
    public boolean store(
            String id, ScriptSource script, @Nullable ScriptContext context, Duration masterTimeout, Duration timeout) {
        if (id.contains("#")) {
            throw LarchException.validation("id cannot contain '#' for stored script");
        }
        requireSize(script.idOrSource(), "stored");
        requireLanguage(script.lang());
        if (context != null) {
            requireAllowed("stored", context);
            compileText(id, script, context);
        }
        return change(new ChangeStoredScript(id, script), masterTimeout, timeout);
    }

    public boolean delete(String id, Duration masterTimeout, Duration timeout) {
        return change(new ChangeStoredScript(id, null), masterTimeout, timeout);
    }

    public List<String> allowedTypes() {
        return allowedTypes.stream()
                .filter(type -> !type.equals("none"))
                .sorted()
                .toList();
    }

    public List<ScriptContext> allowedContexts() {
        return Arrays.stream(ScriptContext.values())
                .filter(this::isAllowed)
                .sorted(Comparator.comparing(ScriptContext::contextName))
                .toList();
    }

    public Stats stats() {
        return cache.stats();
    }

    private boolean change(ChangeStoredScript change, Duration masterTimeout, Duration timeout) {
        return service.submitAcknowledged(change, masterTimeout, timeout).acknowledged();
    }

    private ScriptSource require(String id) {
        ScriptSource stored = stored(id);
        if (stored == null) {
            throw ErrorCode.RESOURCE_NOT_FOUND.error("unable to find script [" + id + "] in cluster state");
        }
        return stored;
    }

    private boolean isAllowed(ScriptContext context) {
        return allowedContexts.isEmpty() || allowedContexts.contains(context.contextName());
    }

    private void requireAllowed(String type, ScriptContext context) {
        if (!allowedTypes.contains(type)) {
            throw LarchException.illegalArgument("cannot execute [" + type + "] scripts");
        }
        if (!isAllowed(context)) {
            throw LarchException.illegalArgument(
                    "cannot execute scripts using [" + context.contextName() + "] context");
        }
    }

    private void requireSize(String source, String type) {
        int limit = ScriptSettings.MAX_SIZE.get(service.settings());
        int size = source.getBytes(StandardCharsets.UTF_8).length;
        if (size > limit) {
            throw LarchException.illegalArgument(
                    "exceeded max allowed " + type + " script size in bytes [" + limit + "] with size [" + size + "]");
        }
    }

    private static void requireLanguage(String lang) {
        if (!lang.equals(ScriptSource.PAINLESS) && !lang.equals(ScriptSource.MUSTACHE)) {
            throw LarchException.illegalArgument("script_lang not supported [" + lang + "]");
        }
    }

    /** What {@code _nodes/stats} shows under {@code script}. */
    public record Stats(long compilations, long cacheEvictions) {}

    /** Stores a script, or deletes it if there is none. */
    public record ChangeStoredScript(String id, @Nullable ScriptSource script) {
        ClusterState applyTo(ClusterState state) {
            if (script == null && !SECTION.has(state, id)) {
                throw ErrorCode.RESOURCE_NOT_FOUND.error(
                        "stored script [" + id + "] does not exist and cannot be deleted");
            }
            return script == null ? SECTION.remove(state, id) : SECTION.put(state, id, script);
        }
    }
}
