/** Small rules about text: wildcards, scalars, spelling hints and what may go into a log. */
package dev.larch.common.text;
