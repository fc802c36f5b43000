interface Window {
  Plotly?: any;
  pwccData: (name: string, text: string) => void;
}
