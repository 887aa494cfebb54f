/** What an editor can set for a service. `docs/settings.md` explains each. */
export interface Settings {
  title: string;
  description: string;
  private: boolean;
  header: string;
  timeZone: string;
  initialPage: string;
  statusText: string;
  networkCode: string;
  countryNetworkCode: string;
  linesPerField: number;
  sendBlankRows: boolean;
  weights: Record<string, number>;
  sharing: 'pages' | 'magazines';
  magazinePriority: number[];
  captionPage: string;
  noticePage: string;
  /** Absent until it is set, since released commands refuse settings that they do not know. */
  top?: boolean | undefined;
  viewdata: boolean;
  startPage: string | null;
  viewdataHeader: string;
  showPageNumber: boolean;
  showCost: boolean;
  carouselSeconds: number;
  requireLogin: boolean;
  historyDays: number | null;
  historyVersions: number | null;
}

export const TELSTAR_STYLE = { viewdataHeader: '[G]T[R]E[C]L[B]S[W]T[M]A[Y]R', showPageNumber: true, showCost: true };

/** The settings of a new service of this name. */
export function defaultSettings(service: string): Settings {
  const name = service.toUpperCase();
  return {
    title: service,
    description: '',
    private: false,
    header: `${name.slice(0, 8).padEnd(8)} %%# %%a %d %%b\x03%H:%M/%S`,
    timeZone: 'Europe/London',
    initialPage: '100',
    statusText: name.slice(0, 20),
    networkCode: '0000',
    countryNetworkCode: '0000',
    linesPerField: 16,
    sendBlankRows: false,
    weights: {},
    sharing: 'pages',
    magazinePriority: [9, 3, 3, 6, 3, 3, 5, 6],
    captionPage: '888',
    noticePage: '887',
    viewdata: false,
    startPage: null,
    ...TELSTAR_STYLE,
    carouselSeconds: 16,
    requireLogin: false,
    historyDays: null,
    historyVersions: null,
  };
}
