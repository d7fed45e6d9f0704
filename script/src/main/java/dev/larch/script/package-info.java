/** What a script is to its callers: its source, context, parameters and limits. */
package dev.larch.script;
