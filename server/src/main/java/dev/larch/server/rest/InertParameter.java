package dev.larch.server.rest;

/**
 * A parameter that an endpoint accepts and that changes nothing. A handler cannot read it, but may warn of it or refuse it.
 *
 * @param syntax its name, and the values that {@link Request#check} lets pass
 * @param reason a sentence for the manual, which tells a user why it changes nothing
 */
public record InertParameter(Parameter<?> syntax, String reason) implements Declaration {
    public static InertParameter of(String name, String reason) {
        return new InertParameter(Parameter.text(name), reason);
    }

    public String name() {
        return syntax.name();
    }
}
