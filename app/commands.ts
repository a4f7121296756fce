// The commands of the window. The native menu and the page's shortcuts are both made from this list.
export const MENUS = {
  File: {
    newProject: { label: 'New project…' },
    openProject: { label: 'Open project…', key: 'O' },
    closeProject: { label: 'Close project' },
    importFile: { label: 'Import…', key: 'I' },
  },
  Edit: {
    undo: { label: 'Undo', key: 'Z' },
    redo: { label: 'Redo', key: 'Y' },
    search: { label: 'Search', key: 'F' },
  },
  Project: {
    newModel: { label: 'New model…', key: 'M' },
    newMaterial: { label: 'New material' },
    newReport: { label: 'New report' },
    examples: { label: 'Examples…' },
    library: { label: 'Material library…' },
    run: { label: 'Run', key: 'Enter' },
    cluster: { label: 'Slurm cluster…' },
  },
  View: {
    toggleText: { label: 'Show or hide the YAML', key: 'E' },
    nextTheme: { label: 'Change theme' },
  },
} satisfies Record<string, Record<string, CommandEntry>>;

export interface CommandEntry {
  label: string;
  /** Pressed with Ctrl, or with Cmd on macOS. */
  key?: string;
}

export type Command = { [Menu in keyof typeof MENUS]: keyof (typeof MENUS)[Menu] }[keyof typeof MENUS];

export const COMMANDS = Object.assign({}, ...Object.values(MENUS)) as Record<Command, CommandEntry>;
