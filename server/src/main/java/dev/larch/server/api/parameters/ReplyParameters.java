package dev.larch.server.api.parameters;

import dev.larch.server.rest.InertParameter;
import dev.larch.server.rest.Parameter;
import org.jspecify.annotations.Nullable;

/** The parameters that say how a reply is laid out. */
public final class ReplyParameters {
    /** Every endpoint takes it, so none declares it. */
    public static final Parameter<Boolean> HUMAN = Parameter.flag("human", false);

    /** Every endpoint takes it, so none declares it. */
    public static final Parameter<@Nullable String> FORMAT = Parameter.text("format");

    public static final Parameter<Boolean> FLAT_SETTINGS = Parameter.flag("flat_settings", false);
    public static final InertParameter INERT_FLAT_SETTINGS = FLAT_SETTINGS.inert("The reply shows no settings.");
    public static final Parameter<Boolean> INCLUDE_DEFAULTS = Parameter.flag("include_defaults", false);

    private ReplyParameters() {}
}
