/** The {@code macroion} command: it reads flags and files, asks a server, and shows the answer. */
package org.macroion.cli;
